package io.latchkey.admin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.latchkey.testing.Server;
import io.latchkey.wire.Json;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The description is not derived from the resources, so these hold it to the code. */
class OpenApiIT {
    /** The three exceptions are Vert.x routes, which carry no annotations. The portal's files are no operations. */
    private static final Pattern TO_DESCRIBE = Pattern.compile(
            "\\w+ (/admin/v1/.*|/rest/\\{}/\\{}/\\{}/@(?!introspect|revoke|token|portal/\\{)[\\w/{}]+)");

    private final Server server = Server.shared();
    private final JsonNode description =
            Json.read(server.request().get("/q/openapi?format=json").asString());

    @Test
    void itDescribesExactlyTheManagementAndProtocolOperationsThatExist() {
        List<String> served = new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("io.latchkey").stream()
                        .filter(type -> type.isAnnotatedWith(Path.class))
                        .flatMap(type -> type.getMethods().stream())
                        .flatMap(OpenApiIT::operationsOf)
                        .filter(TO_DESCRIBE.asMatchPredicate())
                        .toList();

        assertThat(served).contains("patch /admin/v1/apis/{}/{}/tokens/{}", "post /rest/{}/{}/{}/@authentication");
        assertThat(operations().keySet().stream().filter(TO_DESCRIBE.asMatchPredicate()))
                .hasSameElementsAs(served);
    }

    @Test
    void everyOperationHasAnIdASummaryAndErrorReplies() {
        assertThat(operations().values().stream()
                        .map(operation -> operation.path("operationId").asText()))
                .doesNotContain("")
                .doesNotHaveDuplicates();
        assertThat(operations()).allSatisfy((name, operation) -> {
            assertThat(operation.path("summary").asText()).as(name).isNotEmpty();
            assertThat(operation
                            .path("responses")
                            .has(name.matches("get /(\\.well-known|schemas)/.*") ? "default" : "401"))
                    .as(name)
                    .isTrue();
        });
    }

    @Test
    void itsExamplesOfNewItemsAreAccepted() {
        Calls admin = Calls.asAdministrator(server);
        JsonNode schemas = description.at("/components/schemas");

        admin.create("/apis", schemas.at("/NewApi/example").toString());
        for (String kind : List.of("Role", "User", "Token", "Filter", "Issuer")) {
            admin.create(
                    "/apis/acme/orders/" + kind.toLowerCase(Locale.ROOT) + "s",
                    schemas.at("/New" + kind + "/example").toString());
        }

        assertThat(admin.get("/apis/acme/orders/tokens").getList("items[0].roles"))
                .containsExactly("Clerk");
        admin.delete("/apis/acme/orders");
    }

    @Test
    void swaggerUiIsServedOnTheMainPort() {
        assertThat(server.request().get("/q/swagger-ui/").asString()).contains("swagger-ui-bundle.js", "/q/openapi");
        assertThat(server.request().get("/q/swagger-ui/swagger-ui-bundle.js").statusCode())
                .isEqualTo(200);
    }

    private Map<String, JsonNode> operations() {
        Map<String, JsonNode> operations = new TreeMap<>();
        description
                .path("paths")
                .properties()
                .forEach(path -> path.getValue().properties().stream()
                        .filter(method -> method.getValue().has("responses"))
                        .forEach(method -> operations.put(name(method.getKey(), path.getKey()), method.getValue())));
        return operations;
    }

    private static Stream<String> operationsOf(JavaMethod method) {
        String path = method.getOwner().getAnnotationOfType(Path.class).value()
                + method.tryGetAnnotationOfType(Path.class)
                        .map(own -> "/" + own.value())
                        .orElse("");
        return Stream.of(method.reflect().getAnnotations())
                .map(annotation -> annotation.annotationType().getAnnotation(HttpMethod.class))
                .filter(Objects::nonNull)
                .map(verb -> name(verb.value(), path));
    }

    private static String name(String method, String path) {
        return method.toLowerCase(Locale.ROOT) + " "
                + path.replaceAll("\\{[^}]*}", "{}").replace("//", "/");
    }
}
