package io.latchkey.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Child;
import io.latchkey.testing.Ports;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import io.restassured.RestAssured;
import io.restassured.response.Response;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A real Prometheus running the shipped example, with only the target and the intervals changed. */
record Prometheus(int port, Child process) implements AutoCloseable {
    private static final Pattern GROUPING = Pattern.compile("\\bby \\(([^)]*)\\)");

    /** A name that is no function and no operator, with its label matchers. */
    private static final Pattern SELECTOR =
            Pattern.compile("\\b(?!(?:and|or|unless|bool)\\b)[a-z_]\\w*+(?!\\s*\\()(?:\\{[^}]*})?");

    private static final Pattern ALTERNATIVES = Pattern.compile("(?<==~\")\\w+(?:\\|\\w+)+(?=\")");

    static Prometheus start(Path example, Server target) throws IOException {
        Path program = Programs.require("prometheus");
        int port = Ports.free();
        Path directory = Scratch.directory("prometheus");
        String settings = Files.readString(example.resolve("prometheus.yml"));
        assertThat(settings).contains("127.0.0.1:9000");
        Files.writeString(
                directory.resolve("prometheus.yml"),
                settings.replace(
                                "127.0.0.1:9000",
                                URI.create(target.managementUrl()).getAuthority())
                        .replace("15s", "1s"));
        Files.copy(example.resolve("alerts.yml"), directory.resolve("alerts.yml"));
        Child process = Programs.start(
                directory,
                Map.of(),
                program.toString(),
                "--config.file=prometheus.yml",
                "--storage.tsdb.path=data",
                "--web.listen-address=127.0.0.1:" + port);
        Ports.awaitListening(port);
        return new Prometheus(port, process);
    }

    /** The labels of each series in the result. A query that Prometheus refuses fails the test. */
    List<Map<String, String>> query(String query) {
        Response reply =
                RestAssured.given().formParam("query", query).post("http://127.0.0.1:" + port + "/api/v1/query");
        if (reply.statusCode() != 200) {
            throw new IllegalStateException(query + " gave " + reply.asString());
        }
        return reply.jsonPath().getList("data.result.metric");
    }

    /** What the query names and no series has. Prometheus takes that for an empty result, so an alert would never fire. */
    List<String> missingFrom(String query) {
        List<String> groups = GROUPING.matcher(query)
                .results()
                .flatMap(grouping -> Stream.of(grouping.group(1).split(", *", -1)))
                .toList();
        List<String> selectors = SELECTOR.matcher(GROUPING.matcher(query).replaceAll(""))
                .results()
                .map(MatchResult::group)
                .flatMap(Prometheus::eachAlternative)
                .toList();
        assertThat(selectors).as(query).isNotEmpty();

        List<String> missing = new ArrayList<>();
        for (String selector : selectors) {
            // Looks back, since a scrape that timed out on a busy machine hides every series until the next.
            List<Map<String, String>> series = query("last_over_time(" + selector + "[5m])");
            if (series.isEmpty()) {
                missing.add(selector);
            }
            groups.stream()
                    .filter(label -> !series.stream().allMatch(labels -> labels.containsKey(label)))
                    .forEach(label -> missing.add(selector + " by " + label));
        }
        return missing;
    }

    private static Stream<String> eachAlternative(String selector) {
        Matcher choice = ALTERNATIVES.matcher(selector);
        return choice.find()
                ? Stream.of(choice.group().split("\\|", -1)).map(choice::replaceFirst)
                : Stream.of(selector);
    }

    @Override
    public void close() {
        process.close();
    }
}
