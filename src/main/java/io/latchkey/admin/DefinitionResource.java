package io.latchkey.admin;

import io.latchkey.definition.Applied;
import io.latchkey.definition.DefinitionWriter;
import io.latchkey.definition.Definitions;
import io.latchkey.gate.Access;
import io.latchkey.input.Checks;
import io.latchkey.wire.Json;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Map;
import org.jboss.resteasy.reactive.RestResponse;

/** An API's {@code definition}. */
@Path("/admin/v1/apis/{account}/{api}/definition")
@Access(Access.Rule.MANAGEMENT)
public class DefinitionResource {
    private final Definitions definitions;
    private final DefinitionWriter writer;
    private final Requests request;
    private final Replies reply;

    DefinitionResource(Definitions definitions, DefinitionWriter writer, Requests request, Replies reply) {
        this.definitions = definitions;
        this.writer = writer;
        this.request = request;
        this.reply = reply;
    }

    @GET
    public Response get(@BeanParam ApiPath api) throws IOException {
        boolean asYaml = request.accept().toLowerCase(Locale.ROOT).contains("yaml");
        return Response.ok(
                        writer.write(api.name(), asYaml, request.actor()),
                        asYaml ? "application/yaml;charset=UTF-8" : Json.MEDIA_TYPE)
                .header("Cache-Control", "no-store")
                .build();
    }

    /** It takes any Content-Type, since no cross-site form can send a PUT. */
    @PUT
    public RestResponse<Applied> apply(@BeanParam ApiPath api, HttpServerRequest http, InputStream body)
            throws IOException {
        Map<String, String> parameters = request.query().only("dryRun", "prune");
        return reply.ok(definitions.apply(
                api.name(),
                body,
                http.getHeader("Content-Type"),
                flag(parameters, "dryRun"),
                flag(parameters, "prune"),
                request.actor()));
    }

    private static boolean flag(Map<String, String> parameters, String name) {
        String value = parameters.getOrDefault(name, "false");
        Checks.require(value.matches("(?i)true|false"), name, "must be true or false");
        return Boolean.parseBoolean(value);
    }
}
