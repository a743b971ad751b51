package dev.cogwheel.store;

import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.ResourceRef;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * What a kind keeps at work beside the loop, one site for each resource, on a table of that resource's own.
 *
 * @param <S> a site, which owns its table once it is made
 */
public final class Sites<S> {
    private record Opened<S>(String uid, Table table, S site) {}

    private final Store store;
    private final String tableName;
    private final Consumer<S> release;
    private final Map<ResourceRef, Opened<S>> opened = new ConcurrentHashMap<>();

    /** {@code release} ends a site whose work nobody is to resume. */
    public Sites(Store store, String tableName, Consumer<S> release) {
        this.store = store;
        this.tableName = tableName;
        this.release = release;
    }

    public Optional<S> find(ResourceRef ref) {
        return Optional.ofNullable(opened.get(ref)).map(Opened::site);
    }

    /** The resource's site, unless it is a namesake's or another writer has taken its table. */
    public Optional<S> current(CogwheelResource<?, ?> resource) {
        return Optional.ofNullable(opened.get(resource.ref()))
                .filter(open -> open.uid().equals(resource.getMetadata().getUid())
                        && !open.table().superseded())
                .map(Opened::site);
    }

    /** The current site, or else a new one in the place of any other. */
    public S open(CogwheelResource<?, ?> resource, Function<Table, S> create) {
        return current(resource).orElseGet(() -> {
            release(resource.ref());
            Table table = store.open(resource, tableName);
            try {
                S site = create.apply(table);
                opened.put(resource.ref(), new Opened<>(resource.getMetadata().getUid(), table, site));
                return site;
            } catch (RuntimeException e) {
                table.close();
                throw e;
            }
        });
    }

    public void release(ResourceRef ref) {
        end(ref, release);
    }

    /** Ends all sites side by side, because each may wait for its work and its table. */
    public void closeAll(Consumer<S> close) {
        try (ExecutorService closers = Executors.newVirtualThreadPerTaskExecutor()) {
            List.copyOf(opened.keySet()).forEach(ref -> closers.execute(() -> end(ref, close)));
        }
    }

    private void end(ResourceRef ref, Consumer<S> how) {
        Optional.ofNullable(opened.remove(ref)).map(Opened::site).ifPresent(how);
    }
}
