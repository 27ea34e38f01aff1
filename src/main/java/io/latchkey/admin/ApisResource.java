package io.latchkey.admin;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.api.ApiDraft;
import io.latchkey.api.ApiName;
import io.latchkey.api.ApiService;
import io.latchkey.api.ApiView;
import io.latchkey.gate.Access;
import io.latchkey.gate.ChangesNoDecision;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.util.Map;
import org.jboss.resteasy.reactive.RestPath;

/** {@code /admin/v1/apis}. */
@Path("/admin/v1/apis")
@Access(Access.Rule.MANAGEMENT)
public class ApisResource {
    private final ApiService apis;
    private final Requests request;
    private final Replies reply;

    ApisResource(ApiService apis, Requests request, Replies reply) {
        this.apis = apis;
        this.request = request;
        this.reply = reply;
    }

    @GET
    public Response list() {
        return reply.page(apis.list(request.list(Requests.PAGE_SIZE)));
    }

    @POST
    @ChangesNoDecision
    public Response create(InputStream body) {
        var draft = new ApiDraft();
        read(request.body(body), draft);
        ApiView api = apis.create(draft, request.actor());
        return reply.created(reply.item(api), api.account(), api.name());
    }

    @GET
    @Path("{account}/{api}")
    public Response get(@RestPath String account, @RestPath String api) {
        return reply.item(apis.get(new ApiName(account, api)));
    }

    @PATCH
    @Path("{account}/{api}")
    public Response update(@RestPath String account, @RestPath String api, InputStream body) {
        Fields patch = request.body(body);
        return reply.item(apis.edit(
                new ApiName(account, api),
                (current, draft) -> {
                    request.checkIfMatch(current);
                    read(patch, draft);
                },
                request.actor()));
    }

    @DELETE
    @Path("{account}/{api}")
    public void delete(@RestPath String account, @RestPath String api) {
        apis.delete(new ApiName(account, api), request::checkIfMatch, request.actor());
    }

    private static void read(Fields fields, ApiDraft api) {
        var defaults = new ApiDraft();
        fields.text("account", value -> api.account = value);
        fields.text("name", value -> api.name = value);
        fields.textOrNull("title", value -> api.title = value);
        fields.texts("versions", value -> api.versions = fields.isNull("versions") ? defaults.versions : value);
        fields.flag("active", value -> api.active = value);
        fields.value("provider", (path, value) -> readProvider(path, value, api));
        fields.flag("basicEnabled", value -> api.basicEnabled = value);
        fields.textOrNull("realm", value -> api.realm = value);
        fields.flag("urlTokenEnabled", value -> api.urlTokenEnabled = value);
        fields.integerOrNull(
                "tokenLifetimeSeconds",
                value -> api.tokenLifetimeSeconds = requireNonNullElse(value, defaults.tokenLifetimeSeconds));
        fields.textOrNull("tokenPrefix", value -> api.tokenPrefix = value);
        fields.textOrNull("upstream", value -> api.upstream = value);
        fields.textOrNull("gatewayPrefix", value -> api.gatewayPrefix = value);
        fields.texts("corsOrigins", value -> api.corsOrigins = value);
        fields.finish();
    }

    private static void readProvider(String path, JsonNode value, ApiDraft api) {
        Fields provider = Fields.of(path, value);
        provider.text("type", type -> {
            // One provider's secrets must not pass to another.
            if (!type.equals(api.providerType)) {
                api.providerType = type;
                api.providerSettings = Map.of();
            }
        });
        provider.value(
                "settings", (at, settings) -> api.providerSettings = Fields.merge(at, api.providerSettings, settings));
        provider.finish();
    }
}
