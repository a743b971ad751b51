package dev.cogwheel.modalities;

import dev.cogwheel.diff.Change;
import dev.cogwheel.reconcile.Action;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.util.List;

/** What a module's plan is made of. */
sealed interface Step extends Action {
    @Override
    default List<Change> changes() {
        return List.of();
    }

    static String nameOf(HasMetadata object) {
        return object.getKind() + "/" + object.getMetadata().getName();
    }

    record Create(HasMetadata object) implements Step {
        @Override
        public Verb verb() {
            return Verb.CREATE;
        }

        @Override
        public String name() {
            return nameOf(object);
        }

        @Override
        public String description() {
            return "create";
        }
    }

    record Update(Child child, List<Change> changes) implements Step {
        @Override
        public Verb verb() {
            return Verb.UPDATE;
        }

        @Override
        public String name() {
            return nameOf(child.live());
        }

        @Override
        public String description() {
            return "update";
        }
    }

    record Delete(HasMetadata object) implements Step {
        @Override
        public Verb verb() {
            return Verb.DELETE;
        }

        @Override
        public String name() {
            return nameOf(object);
        }

        @Override
        public String description() {
            return "delete, since there are no workers";
        }
    }

    record Restart(Replica replica, String worker) implements Step {
        @Override
        public Verb verb() {
            return Verb.UPDATE;
        }

        @Override
        public String name() {
            return nameOf(replica.pod()) + "/" + worker;
        }

        @Override
        public String description() {
            return "restart the crashed worker";
        }
    }
}
