package dev.cogwheel.server;

import chainguard.workqueue.WorkqueueServiceGrpc;
import dev.cogwheel.reconcile.Failure;
import io.grpc.BindableService;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCallHandler;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import io.quarkus.grpc.GrpcService;
import jakarta.annotation.PreDestroy;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** Serves {@code chainguard.workqueue} on the main port: from the queues where this process leads, else by relay. */
@GrpcService
class WorkqueueRoute implements BindableService {
    private static final int MAX_CALLS = 1024;

    private interface Answer<Q, A> {
        A from(Workqueue workqueue, Metadata headers, Q request);
    }

    private final boolean enabled;
    private final OperatorService operator;
    private final WorkqueueRelay relay = new WorkqueueRelay();
    private final Semaphore room = new Semaphore(MAX_CALLS);

    WorkqueueRoute(OperatorSettings settings, OperatorService operator) {
        this.enabled = settings.workqueueServer();
        this.operator = operator;
    }

    @Override
    public ServerServiceDefinition bindService() {
        var process = WorkqueueServiceGrpc.getProcessMethod();
        var state = WorkqueueServiceGrpc.getGetKeyStateMethod();
        return ServerServiceDefinition.builder(WorkqueueServiceGrpc.getServiceDescriptor())
                .addMethod(process, handler(process, Workqueue::process))
                .addMethod(state, handler(state, Workqueue::state))
                .build();
    }

    private <Q, A> ServerCallHandler<Q, A> handler(MethodDescriptor<Q, A> method, Answer<Q, A> answer) {
        return (call, headers) -> ServerCalls.<Q, A>asyncUnaryCall((request, reply) -> respond(
                        reply,
                        () -> operator.queues()
                                .map(queues -> answer.from(new Workqueue(queues, operator.callers()), headers, request))
                                .orElseGet(() -> relay.forward(operator.leaderAddress(), method, headers, request))))
                .startCall(call, headers);
    }

    /** Reviews, the store and the relay all block, which the event loop must not. */
    private <A> void respond(StreamObserver<A> reply, Supplier<A> answer) {
        if (!enabled) {
            reply.onError(Workqueue.refusal(
                    Status.UNIMPLEMENTED, "the workqueue server is off; start the operator with --workqueue-server"));
        } else if (!room.tryAcquire()) {
            reply.onError(Workqueue.refusal(Status.UNAVAILABLE, MAX_CALLS + " calls are under way; try again"));
        } else {
            Thread.startVirtualThread(() -> {
                try {
                    reply.onNext(answer.get());
                    reply.onCompleted();
                } catch (StatusRuntimeException e) {
                    reply.onError(e.getStatus().asRuntimeException());
                } catch (RuntimeException e) {
                    reply.onError(
                            Workqueue.refusal(Status.UNAVAILABLE, Failure.of(e).getMessage()));
                } finally {
                    room.release();
                }
            });
        }
    }

    @PreDestroy
    void close() {
        relay.close();
    }
}
