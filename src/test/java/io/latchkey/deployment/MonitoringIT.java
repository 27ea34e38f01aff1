package io.latchkey.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples in examples/monitoring, with promtool and with a real Prometheus that scrapes Latchkey. */
class MonitoringIT {
    private static final Path EXAMPLES = Path.of("examples", "monitoring");
    private static final Pattern LEGEND_LABEL = Pattern.compile("\\{\\{(\\w+)}}");
    private static final Pattern LABEL_VALUES = Pattern.compile("label_values\\((.+), (\\w+)\\)");

    private static Prometheus prometheus;

    @BeforeAll
    static void scrape() throws IOException {
        Server server = Server.shared();
        // A provider's series appear with its first call.
        new Protocol(server, "/rest/default/demo/v1")
                .signOn("demo", "Password")
                .then()
                .statusCode(200);
        prometheus = Prometheus.start(EXAMPLES, server);
        // A rate needs two samples.
        await().atMost(Duration.ofMinutes(1))
                .ignoreExceptions()
                .until(() ->
                        !prometheus.query("rate(latchkey_checks_total[1m])").isEmpty());
    }

    @AfterAll
    static void stop() {
        if (prometheus != null) {
            prometheus.close();
        }
    }

    @Test
    void everyAlertPassesAUnitTest() throws IOException {
        String promtool = Programs.require("promtool").toString();

        Programs.run(EXAMPLES, Map.of(), promtool, "check", "config", "--lint-fatal", "prometheus.yml")
                .successfulOutput();
        Programs.run(EXAMPLES, Map.of(), promtool, "test", "rules", "alerts.test.yml")
                .successfulOutput();

        assertThat(yaml("alerts.test.yml").findValuesAsText("alertname"))
                .hasSameElementsAs(yaml("alerts.yml").findValuesAsText("alert"));
    }

    @Test
    void everyAlertReadsSeriesThatExist() throws IOException {
        assertThat(yaml("alerts.yml").findValuesAsText("expr")).isNotEmpty().allSatisfy(query -> {
            prometheus.query(query);
            assertThat(prometheus.missingFrom(query)).isEmpty();
        });
    }

    @Test
    void everyPanelHasDataAndTheLabelsOfItsLegend() throws IOException {
        assertThat(dashboard().findParents("expr")).isNotEmpty().allSatisfy(target -> {
            String query = withVariables(target.path("expr").asText());
            List<String> legend = LEGEND_LABEL
                    .matcher(target.path("legendFormat").asText())
                    .results()
                    .map(label -> label.group(1))
                    .toList();

            assertThat(prometheus.missingFrom(query)).isEmpty();
            assertThat(prometheus.query(query))
                    .isNotEmpty()
                    .allMatch(labels -> labels.keySet().containsAll(legend));
        });
    }

    @Test
    void everyVariableOfTheDashboardHasAValue() throws IOException {
        assertThat(dashboard().at("/templating/list"))
                .filteredOn(variable -> variable.path("type").asText().equals("query"))
                .isNotEmpty()
                .allSatisfy(variable -> {
                    Matcher call = LABEL_VALUES.matcher(variable.path("query").asText());
                    assertThat(call.matches()).isTrue();
                    assertThat(prometheus.query(withVariables(call.group(1))))
                            .anyMatch(labels -> labels.containsKey(call.group(2)));
                });
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            up + rate(latchkey_check_total[5m]) > 1 ; latchkey_check_total
            latchkey_checks_total{outcome="denied"} ; latchkey_checks_total{outcome="denied"}
            latchkey_checks_total{outcome=~"allowed|denied"} ; latchkey_checks_total{outcome=~"denied"}
            sum by (result) (latchkey_checks_total) ; latchkey_checks_total by result
            """)
    void aMisspeltNameIsCaught(String query, String missing) {
        assertThat(prometheus.missingFrom(query)).containsExactly(missing);
    }

    private static String withVariables(String query) {
        return query.replace("$job", "latchkey").replace("$instance", ".+").replace("$__rate_interval", "1m");
    }

    private static JsonNode dashboard() throws IOException {
        return new ObjectMapper().readTree(EXAMPLES.resolve("dashboard.json").toFile());
    }

    private static JsonNode yaml(String file) throws IOException {
        return new YAMLMapper().readTree(EXAMPLES.resolve(file).toFile());
    }
}
