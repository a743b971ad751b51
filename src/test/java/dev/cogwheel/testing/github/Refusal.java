package dev.cogwheel.testing.github;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** Ends a request early, from however deep in a route, with a reply other than success. */
final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient Reply reply;

    Refusal(Reply reply) {
        super(null, null, false, false);
        this.reply = reply;
    }

    Refusal(int status, String message) {
        this(Reply.error(status, message));
    }

    static Refusal notFound() {
        return new Refusal(404, "Not Found");
    }

    /** Returns the 422 for a well-formed value that breaks a rule. */
    static Refusal validation(String resource, String field, String code, String message) {
        ObjectNode body = Json.error(422, "Validation Failed");
        body.putArray("errors")
                .addObject()
                .put("resource", resource)
                .put("field", field)
                .put("code", code)
                .put("message", message);
        return new Refusal(Reply.json(422, body));
    }

    /** Returns the 422 for a value that does not fit the schema, which has no list of errors. */
    static Refusal schema(String field, JsonNode value) {
        String problem = value.isMissingNode()
                ? "\"" + field + "\" wasn't supplied."
                : "For 'properties/" + field + "', " + value + " is not allowed.";
        return new Refusal(422, "Invalid request.\n\n" + problem);
    }

    Reply reply() {
        return reply;
    }
}
