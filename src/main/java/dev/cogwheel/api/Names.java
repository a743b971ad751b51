package dev.cogwheel.api;

/** The names by which Cogwheel is known in a cluster. */
public final class Names {
    public static final String GROUP = "cogwheel.dev";
    public static final String VERSION = "v1alpha1";
    public static final String CATEGORY = "cogwheel";
    public static final String FINALIZER = GROUP + "/finalizer";
    public static final String RECONCILE_REQUEST = GROUP + "/reconcile-requested-at";
    public static final String RUN_REQUEST = GROUP + "/run-requested-at";
    public static final String PIN_BASELINE = GROUP + "/pin-baseline";
    public static final String PUSH_HINT = GROUP + "/pushed-at";
    public static final String OWNER_LABEL = GROUP + "/owner";
    public static final String PATH_ANNOTATION = GROUP + "/path";
    public static final String COMMIT_ANNOTATION = GROUP + "/commit";
    public static final String OCTO_STS_LABEL = GROUP + "/octo-sts";

    /** The bound of every {@code long} in a schema: the largest integer that all readers of JSON keep exact. */
    static final long LARGEST = (1L << 53) - 1;

    static final String OBJECT_NAME = "^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$";

    static final String LABEL_NAME = "^[a-z0-9]([-a-z0-9]*[a-z0-9])?$";

    private Names() {}
}
