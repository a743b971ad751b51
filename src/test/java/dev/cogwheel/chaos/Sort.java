package dev.cogwheel.chaos;

/** The sorts of fault. */
enum Sort {
    KILL(Target.PROCESS, 2, "kill -9 of the operator"),
    KILL_IN_WRITE(Target.PROCESS, 2, "kill -9 while GitHub holds the reply to a write"),
    API_RESTART(Target.PROCESS, 2, "restart of the API server and etcd"),
    KILL_IN_OUTAGE(Target.PROCESS, 1, "kill -9 while the API server is away"),
    GITHUB_LOST_REPLY(Target.GITHUB, 20, "GitHub makes a write and loses the reply"),
    GITHUB_LISTING_LAG(Target.GITHUB, 6, "GitHub's listing lags"),
    GITHUB_SLOW_REPLY(Target.GITHUB, 9, "GitHub answers late"),
    GITHUB_THROTTLE(Target.GITHUB, 6, "GitHub throttles"),
    GITHUB_FAILURE(Target.GITHUB, 16, "GitHub fails"),
    MODEL_LOST_REPLY(Target.MODEL, 9, "the model loses its reply"),
    MODEL_SLOW_REPLY(Target.MODEL, 9, "the model answers late"),
    MODEL_THROTTLE(Target.MODEL, 9, "the model throttles"),
    MODEL_FAILURE(Target.MODEL, 9, "the model fails");

    enum Target {
        PROCESS,
        GITHUB,
        MODEL
    }

    final Target target;
    final int percent;
    final String description;

    Sort(Target target, int percent, String description) {
        this.target = target;
        this.percent = percent;
        this.description = description;
    }
}
