package io.latchkey.admin;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.api.Rules;
import io.latchkey.audit.Actor;
import io.latchkey.gate.CurrentCaller;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.query.Filter;
import io.latchkey.query.FilterCall;
import io.latchkey.query.ListRequest;
import io.latchkey.wire.Json;
import io.latchkey.wire.JsonInput;
import io.latchkey.wire.QueryString;
import io.latchkey.wire.Text;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads what the current management request says outside its path. */
@Singleton
public class Requests {
    static final int PAGE_SIZE = 100;

    private static final int MAX_BODY = 1024 * 1024;
    private static final Pattern JSON = Pattern.compile("(?i)\\s*application/(merge-patch\\+)?json\\s*(;.*)?");
    private static final List<String> LIST_PARAMETERS =
            List.of("sysfilter", "userfilter", "sysorder", "pagesize", "after");

    private final RoutingContext context;
    private final CurrentCaller caller;

    Requests(RoutingContext context, CurrentCaller caller) {
        this.context = context;
        this.caller = caller;
    }

    public Actor actor() {
        return caller.actor();
    }

    public JsonNode json(InputStream stream) {
        return JsonInput.parse(bytes(stream), contentType());
    }

    Fields body(InputStream stream) {
        return new Fields(JsonInput.parseObject(bytes(stream), contentType()));
    }

    /** For a request whose fields are all optional. */
    Fields optionalBody(InputStream stream) {
        byte[] bytes = bytes(stream);
        return new Fields(bytes.length == 0 ? Json.object() : JsonInput.parseObject(bytes, contentType()));
    }

    /** RFC 9110 section 13.1.1. A weak tag counts too, because a compressing proxy weakens ours. */
    void checkIfMatch(Record current) {
        List<String> headers = context.request().headers().getAll("If-Match");
        String tag = Replies.tag(current);
        boolean matches = headers.stream()
                .flatMap(header -> Arrays.stream(header.split(",")))
                .map(offered -> offered.strip().replaceFirst("^W/", "").replace("\"", ""))
                .anyMatch(offered -> offered.equals("*") || offered.equals(tag));
        if (!headers.isEmpty() && !matches) {
            throw Problem.preconditionFailed("If-Match: the item has changed since you read it; read it again")
                    .exception();
        }
    }

    /** For a list outside any one API, where there are no named filters. */
    public ListRequest list(int defaultSize) {
        return list(defaultSize, call -> {
            throw Problem.badInput("userfilter", "works only on the lists within an API")
                    .exception();
        });
    }

    ListRequest list(int defaultSize, Function<FilterCall, List<Filter>> namedFilters) {
        Map<String, List<String>> query = query();
        ListRequest request = ListRequest.parse(
                query.getOrDefault("sysfilter", List.of()),
                single(query, "sysorder"),
                single(query, "pagesize"),
                single(query, "after"),
                defaultSize);
        return request.and(query.getOrDefault("userfilter", List.of()).stream()
                .filter(text -> !text.isBlank())
                .flatMap(text -> namedFilters.apply(FilterCall.parse(text)).stream())
                .toList());
    }

    /** A misspelt parameter is refused: ignoring it would list more than was meant, and a script would act on that. */
    private Map<String, List<String>> query() {
        Map<String, List<String>> query = new HashMap<>();
        for (QueryString.Pair pair : QueryString.of(context.request().query()).pairs()) {
            String name = pair.name();
            Rules.require(
                    LIST_PARAMETERS.contains(name),
                    Text.printable(name, 64),
                    "is not a parameter of lists; they are " + String.join(", ", LIST_PARAMETERS));
            query.computeIfAbsent(name, key -> new ArrayList<>()).add(pair.value());
        }
        return query;
    }

    private static @Nullable String single(Map<String, List<String>> query, String name) {
        List<String> values = query.getOrDefault(name, List.of());
        Rules.require(values.size() <= 1, name, "is given twice");
        return values.isEmpty() ? null : values.get(0);
    }

    private byte[] bytes(InputStream stream) {
        // A cross-site form cannot send this type, and a browser would add cached Basic credentials to one.
        if (!JSON.matcher(contentType()).matches()) {
            throw Problem.unsupportedMediaType("Content-Type must be application/json")
                    .exception();
        }
        String declared = requireNonNullElse(context.request().getHeader("Content-Length"), "");
        if (declared.matches("[0-9]{1,18}") && Long.parseLong(declared) > MAX_BODY) {
            throw tooLarge();
        }
        try {
            byte[] bytes = stream.readNBytes(MAX_BODY + 1);
            if (bytes.length > MAX_BODY) {
                throw tooLarge();
            }
            return bytes;
        } catch (IOException e) {
            throw Problem.badInput("The body did not arrive whole").exception();
        }
    }

    private String contentType() {
        return requireNonNullElse(context.request().getHeader("Content-Type"), "");
    }

    private static ProblemException tooLarge() {
        return Problem.tooLarge("The body is larger than 1 MB").exception();
    }
}
