package dev.cogwheel.testing.github;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Every request served, overall and by the repository it addressed. */
final class RequestLog {
    private final List<Request> all = new ArrayList<>();
    private final Map<FakeRepository, List<Request>> byRepository = new HashMap<>();

    synchronized void add(Request request, FakeRepository repository) {
        all.add(request);
        if (repository != null) {
            byRepository.computeIfAbsent(repository, _ -> new ArrayList<>()).add(request);
        }
    }

    synchronized List<Request> all() {
        return List.copyOf(all);
    }

    synchronized List<Request> to(FakeRepository repository) {
        return List.copyOf(byRepository.getOrDefault(repository, List.of()));
    }
}
