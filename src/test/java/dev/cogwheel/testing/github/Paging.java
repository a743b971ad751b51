package dev.cogwheel.testing.github;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Cuts a list into pages joined by the Link header. */
final class Paging {
    private static final int DEFAULT_SIZE = 30;
    private static final int MAX_SIZE = 100;

    private Paging() {}

    /** Answers with the page asked for. As on GitHub, the links address the repository by id. */
    static <T> Reply reply(Call call, String pathInRepository, List<T> items, Function<T, JsonNode> render) {
        int size = Math.min(MAX_SIZE, positive(call, "per_page", DEFAULT_SIZE));
        int page = positive(call, "page", 1);
        int last = Math.max(1, Math.ceilDiv(items.size(), size));
        List<T> shown = page > last ? List.of() : items.subList((page - 1) * size, Math.min(items.size(), page * size));

        String otherParameters = Arrays.stream(call.http().query().split("&", -1))
                .filter(pair -> !pair.isEmpty() && !pair.startsWith("page="))
                .map(pair -> pair + "&")
                .collect(Collectors.joining());
        String url = call.payloads().urlById(call.repository()) + pathInRepository + "?" + otherParameters;
        List<String> links = new ArrayList<>();
        if (page > 1) {
            links.add(link(url, page - 1, "prev"));
        }
        if (page < last) {
            links.add(link(url, page + 1, "next"));
            links.add(link(url, last, "last"));
        }
        if (page > 1) {
            links.add(link(url, 1, "first"));
        }
        Reply reply = Reply.ok(Json.array(shown, render));
        return links.isEmpty() ? reply : reply.header("Link", String.join(", ", links));
    }

    private static String link(String url, int page, String relation) {
        return "<" + url + "page=" + page + ">; rel=\"" + relation + "\"";
    }

    /** Falls back on nonsense instead of refusing it, as GitHub does. */
    private static int positive(Call call, String parameter, int fallback) {
        String value = call.http().parameter(parameter, "");
        return value.matches("[1-9]\\d{0,8}") ? Integer.parseInt(value) : fallback;
    }
}
