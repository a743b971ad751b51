package dev.cogwheel.testing.github;

import java.util.function.Predicate;

/**
 * Who a request comes from.
 *
 * @param account null unless the kind is USER or INSTALLATION
 * @param app null unless the kind is APP
 * @param scope the repositories that the credential reaches
 */
record Caller(Kind kind, Account account, App app, Predicate<FakeRepository> scope) {
    /** Every repository is private, so anonymous callers see none. */
    static final Caller ANONYMOUS = new Caller(Kind.ANONYMOUS, null, null, _ -> false);

    enum Kind {
        ANONYMOUS,
        USER,
        /** Holds a JWT, which is good for the App's own routes only. */
        APP,
        INSTALLATION
    }

    boolean canSee(FakeRepository repository) {
        return repository != null && !repository.isRemoved() && scope.test(repository);
    }
}
