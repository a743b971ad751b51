package dev.cogwheel.net;

import java.net.http.HttpResponse.BodySubscriber;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;

/** A streamed body that reports how it ended. Completing {@code end} from outside hangs up. */
record WatchedBody<T>(BodySubscriber<T> reader, CompletableFuture<WatchedBody.End> end) implements BodySubscriber<T> {
    enum End {
        WHOLE,
        BROKEN,
        ABANDONED
    }

    @Override
    public CompletionStage<T> getBody() {
        return reader.getBody();
    }

    @Override
    public void onSubscribe(Flow.Subscription subscription) {
        reader.onSubscribe(new Flow.Subscription() {
            @Override
            public void request(long count) {
                subscription.request(count);
            }

            @Override
            public void cancel() {
                end.complete(End.ABANDONED);
            }
        });
        var _ = end.thenAccept(how -> {
            if (how == End.ABANDONED) {
                subscription.cancel();
            }
        });
    }

    @Override
    public void onNext(List<ByteBuffer> bytes) {
        reader.onNext(bytes);
    }

    @Override
    public void onError(Throwable error) {
        end.complete(End.BROKEN);
        reader.onError(error);
    }

    @Override
    public void onComplete() {
        end.complete(End.WHOLE);
        reader.onComplete();
    }
}
