package dev.cogwheel.reconcile;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;

/**
 * Reads whatever an API server admits, because one unreadable resource would stop the watch of its whole kind. A
 * free-form field may nest thousands of levels deep, which would overflow the stack; what lies below the depth kept here
 * is dropped, and the kinds' own limits, which are lower, still refuse the field by name.
 */
final class TolerantSerialization extends KubernetesSerialization {
    private static final int KEPT_DEPTH = 100;

    private final ObjectMapper mapper;

    TolerantSerialization() {
        this(JsonMapper.builder(JsonFactory.builder()
                        .streamReadConstraints(StreamReadConstraints.builder()
                                .maxNestingDepth(20_000)
                                .maxNameLength(Integer.MAX_VALUE)
                                .build())
                        .build())
                .enable(DeserializationFeature.READ_UNKNOWN_ENUM_VALUES_AS_NULL)
                .build());
    }

    private TolerantSerialization(ObjectMapper mapper) {
        super(mapper, false);
        this.mapper = mapper;
        // Nothing reads them, and they are a third of a small resource. A write without them leaves them as they are.
        mapper.configOverride(ObjectMeta.class)
                .setIgnorals(JsonIgnoreProperties.Value.forIgnoredProperties("managedFields"));
        // No other kind needs to be known by name. Without this one, a watch never learns that it has expired.
        registerKubernetesResource(io.fabric8.kubernetes.api.model.Status.class);
    }

    @Override
    public <T> T unmarshal(InputStream input, TypeReference<T> type) {
        try (PushbackInputStream peeking = new PushbackInputStream(input)) {
            int first = peeking.read();
            if (first >= 0) {
                peeking.unread(first);
            }
            return first == '{'
                    ? mapper.readValue(new Shallow(mapper.createParser(peeking)), type)
                    : super.unmarshal(peeking, type);
        } catch (IOException e) {
            throw KubernetesClientException.launderThrowable(e);
        }
    }

    private static final class Shallow extends JsonParserDelegate {
        Shallow(JsonParser parser) {
            super(parser);
        }

        @Override
        public JsonToken nextToken() throws IOException {
            boolean tooDeep = hasCurrentToken()
                    && currentToken().isStructStart()
                    && getParsingContext().getNestingDepth() > KEPT_DEPTH;
            return tooDeep ? delegate.skipChildren().currentToken() : delegate.nextToken();
        }
    }
}
