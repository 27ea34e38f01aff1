package io.latchkey.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ManifestsIT {

    @ParameterizedTest
    @ValueSource(strings = {"trial", "production"})
    void overlayMatchesTheSchemasAndIsRestricted(String overlay) throws IOException {
        Manifests manifests = Manifests.render(overlay);

        assertThat(validate(manifests.file()).successfulOutput()).contains("Deployment/latchkey: valid");
        assertThat(manifests.all("Secret")).isEmpty();
        assertThat(manifests.deployment().has("replicas"))
                .as("a number that would fight the autoscaler")
                .isFalse();
        assertThat(manifests.fewestReplicas()).isGreaterThanOrEqualTo(2);
        List<JsonNode> pods = manifests.resources().stream()
                .map(resource -> resource.at("/spec/template/spec"))
                .filter(JsonNode::isObject)
                .toList();
        assertThat(pods).isNotEmpty().allSatisfy(pod -> {
            assertThat(pod.at("/securityContext/runAsNonRoot").asBoolean()).isTrue();
            assertThat(pod.at("/securityContext/seccompProfile/type").asText()).isEqualTo("RuntimeDefault");
            JsonNode context = pod.at("/containers/0/securityContext");
            assertThat(context.path("readOnlyRootFilesystem").asBoolean()).isTrue();
            assertThat(context.path("allowPrivilegeEscalation").asBoolean(true)).isFalse();
            assertThat(context.at("/capabilities/drop/0").asText()).isEqualTo("ALL");
        });
    }

    @Test
    void productionLeavesNoReplicaAnsweringFromAnOldPrimary() throws IOException {
        Manifests manifests = Manifests.render("production");
        JsonNode database = manifests.all("Cluster").get(0).path("spec");

        assertThat(manifests.all("ConfigMap").get(0).findValuesAsText("LATCHKEY_CONFIRM_PRIMARY"))
                .containsExactly("true");
        assertThat(database.path("smartShutdownTimeout").asInt(-1)).isZero();
        // Only then does every commit need a majority, which two primaries cannot both have.
        assertThat(2 * (1 + database.at("/postgresql/synchronous/number").asInt()))
                .isGreaterThan(database.path("instances").asInt());
    }

    @Test
    void validatorCatchesAMisspeltFieldAndAWrongType() throws IOException {
        Path file = Manifests.render("trial").file();
        String broken = Files.readString(file)
                .replace("livenessProbe", "livelinessProbe")
                .replace("minReplicas: 2", "minReplicas: two");
        Files.writeString(file, broken);

        Programs.Result result = validate(file);

        assertThat(result.exitCode()).isEqualTo(1);
        assertThat(result.output()).contains("livelinessProbe is not a known field", "minReplicas must be integer");
    }

    @Test
    void ingressLeadsToNoPartOfTheManagementSurface() throws IOException {
        List<String> prefixes =
                Manifests.render("production").all("Ingress").get(0).findValuesAsText("path");
        Server server = Server.shared();

        assertThat(prefixes)
                .containsExactly(
                        "/rest/default",
                        "/.well-known/oauth-authorization-server/rest/default",
                        "/.well-known/oauth-protected-resource/rest/default");
        for (String prefix : prefixes) {
            for (String surface : List.of("/admin/v1/apis", "/console/", "/rest/abl/admin/v2/@heartbeat")) {
                assertThat(surface).doesNotStartWith(prefix);
                // A controller that matches the raw path would pass these on.
                for (String dots : List.of("/..", "/%2e%2e")) {
                    String up = prefix.replaceAll("/[^/]+", dots);
                    int status = server.request()
                            .header("X-API-Key", server.admin().token())
                            .get(prefix + up + surface)
                            .statusCode();
                    assertThat(status).as(prefix + up + surface).isIn(400, 404);
                }
            }
        }
    }

    private static Programs.Result validate(Path file) {
        return Programs.run(Programs.nodeProject("kubernetes"), Map.of(), "node", "validate.js", file.toString());
    }
}
