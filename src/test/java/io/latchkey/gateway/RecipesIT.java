package io.latchkey.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.latchkey.door.GuardedHeader;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What can be checked, without running them, of the examples for gateways that the tests do not have. */
class RecipesIT {
    /** The first segments, less their @, that a gateway sends to Latchkey. */
    static final List<String> OWN_NAMES = List.of(
            "authentication",
            "login_info",
            "heartbeat",
            "license",
            "whoami",
            "introspect",
            "revoke",
            "token",
            "keys",
            "usage",
            "portal",
            "latchkey");

    private static final List<String> CHECK_NEEDS = List.of(
            "authorization",
            "x-api-key",
            "x-forwarded-for",
            "origin",
            "access-control-request-method",
            "access-control-request-headers",
            "x-http-method-override",
            "x-http-method",
            "x-method-override",
            "upgrade",
            "sec-websocket-key",
            "destination",
            "depth");

    @ParameterizedTest
    @ValueSource(strings = {"latchkey-routes", "envoy-gateway", "gateway-api", "istio", "ingress-nginx"})
    void aRecipeMatchesThePublishedSchemas(String name) throws IOException {
        Programs.Result result = validate(read("kubernetes/" + name + ".yaml"));

        assertThat(result.successfulOutput().lines()).isNotEmpty().allMatch(line -> line.endsWith(": valid"));
    }

    @ParameterizedTest
    @CsvSource({"envoy-gateway, headersToExtAuth", "gateway-api, allowedHeaders", "istio, notPaths"})
    void aMisspeltFieldIsCaught(String name, String field) throws IOException {
        Programs.Result result = validate(read("kubernetes/" + name + ".yaml").replace(field, field + "z"));

        assertThat(result.exitCode()).isEqualTo(1);
        assertThat(result.output()).contains(field + "z is not a known field");
    }

    @ParameterizedTest
    @CsvSource({
        "envoy-gateway, headersToExtAuth",
        "gateway-api, allowedHeaders",
        "istio-mesh, includeRequestHeadersInCheck"
    })
    void theCheckGetsEveryHeaderThatItNeeds(String name, String field) throws IOException {
        assertThat(listed("kubernetes/" + name + ".yaml", field)).containsAll(CHECK_NEEDS);
    }

    @Test
    void envoyGivesTheCheckEveryHeaderThatItNeeds() throws IOException {
        JsonNode patterns = field("envoy/envoy.yaml", "allowed_headers");
        List<String> exact = patterns.findValuesAsText("exact");
        List<String> prefixes = patterns.findValuesAsText("prefix");

        // Envoy always sends Authorization.
        assertThat(CHECK_NEEDS)
                .filteredOn(
                        header -> !exact.contains(header) && prefixes.stream().noneMatch(header::startsWith))
                .containsExactly("authorization");
    }

    @Test
    void gatewayApiShowsTheCheckEverySpellingWithUnderscores() throws IOException {
        List<String> spellings = Stream.of(GuardedHeader.values())
                .filter(header -> header.kind() != GuardedHeader.Kind.PRIVATE)
                .flatMap(header -> spellings(header.spelling()).filter(name -> name.contains("_")))
                .toList();

        assertThat(spellings).contains("x_auth-user");
        assertThat(listed("kubernetes/gateway-api.yaml", "allowedHeaders")).containsAll(spellings);
    }

    @Test
    void istioLeavesUncheckedOnlyWhatGoesToLatchkey() throws IOException {
        List<String> routed = field("kubernetes/latchkey-routes.yaml", "rules").findValuesAsText("value");
        Stream<String> own = OWN_NAMES.stream().map("/api/@"::concat);
        Stream<String> metadata =
                Stream.of("/.well-known/oauth-authorization-server/api", "/.well-known/oauth-protected-resource/api");

        assertThat(routed).isEqualTo(Stream.concat(own, metadata).toList());
        assertThat(listed("kubernetes/istio.yaml", "notPaths"))
                .isEqualTo(routed.stream()
                        .flatMap(path -> Stream.of(path, path + "/*"))
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"envoy/envoy.yaml", "traefik/latchkey.yml", "kubernetes/ingress-nginx.yaml"})
    void aPatternNamesLatchkeysOwnEndpoints(String file) throws IOException {
        assertThat(read(file)).contains("@(" + String.join("|", OWN_NAMES) + ")");
    }

    private static Stream<String> spellings(String name) {
        int hyphen = name.indexOf('-');
        if (hyphen < 0) {
            return Stream.of(name);
        }
        String word = name.substring(0, hyphen);
        return spellings(name.substring(hyphen + 1)).flatMap(rest -> Stream.of(word + "-" + rest, word + "_" + rest));
    }

    private static List<String> listed(String file, String field) throws IOException {
        return field(file, field)
                .valueStream()
                .map(entry -> entry.asText().toLowerCase(Locale.ROOT))
                .toList();
    }

    private static JsonNode field(String file, String field) throws IOException {
        try (MappingIterator<JsonNode> documents =
                new YAMLMapper().readerFor(JsonNode.class).readValues(read(file))) {
            return documents.readAll().stream()
                    .flatMap(document -> document.findValues(field).stream())
                    .findFirst()
                    .orElseThrow();
        }
    }

    private static Programs.Result validate(String recipe) throws IOException {
        // The packaged schemas lack a field of Envoy Gateway 1.8, and this filter's name, though not its fields.
        String known = recipe.replace("statusOnError: 503", "").replace("type: ExternalAuth", "type: ExtensionRef");
        Path file = Files.writeString(Scratch.directory("recipe").resolve("recipe.yaml"), known);
        return Programs.run(Programs.nodeProject("kubernetes"), Map.of(), "node", "validate.js", file.toString());
    }

    private static String read(String file) throws IOException {
        return Files.readString(Path.of("examples", file));
    }
}
