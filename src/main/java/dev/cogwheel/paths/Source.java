package dev.cogwheel.paths;

import dev.cogwheel.github.GitApi;
import dev.cogwheel.net.Urls;
import java.util.Optional;

/** One branch, as a pass found it. */
record Source(GitApi git, String branch, Optional<String> commit) {
    Keys keys() {
        return new Keys(git.repository().name().toString(), branch);
    }

    /** The same repository has the same identity under any name. */
    String identity() {
        return git.client().host() + "/" + git.repository().id();
    }

    /** The page of a file. It names the branch, so that an issue does not change with each commit. */
    String link(String path, int line) {
        return git.repository().page() + "/blob/" + Urls.encodePath(branch) + "/" + Urls.encodePath(path)
                + (line > 0 ? "#L" + line : "");
    }
}
