package io.latchkey.portal;

import static java.util.Objects.requireNonNullElse;

import io.latchkey.api.ApiFacts;
import io.latchkey.api.ApiName;
import io.latchkey.console.Asset;
import io.latchkey.console.Assets;
import io.latchkey.console.ContentSecurityPolicy;
import io.latchkey.gate.Access;
import io.latchkey.gate.Gate;
import io.latchkey.problem.Problem;
import io.latchkey.protocol.ProtocolResource;
import io.latchkey.wire.Json;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.regex.Pattern;
import org.jboss.resteasy.reactive.RestPath;

/** {@code @portal} and its files. All are below the API's own path, which may be the only one that is public. */
@Path("/rest/{account}/{api}/{version}")
@Access(Access.Rule.OPEN)
public class PortalResource {
    private static final String PAGE = "portal/index.html";

    /** The console's parts that know nothing of the management API. */
    private static final Pattern SHARED_FILES = Pattern.compile(
            "(portal|ui|styles|lib)/.+\\.(css|js|js\\.map|svg)|client/(http|values)\\.js|shell/theme\\.js|icon\\.svg");

    private final Gate gate;
    private final Assets assets;

    PortalResource(Gate gate, Assets assets) {
        this.gate = gate;
        this.assets = assets;
    }

    @GET
    @Path("@portal")
    public Response page(@BeanParam ProtocolResource.Target target, HttpServerRequest request) {
        find(target);
        // The page's links are relative, and work only without the slash.
        return request.path().endsWith("/")
                ? Response.status(302).header("Location", "../@portal").build()
                : send(PAGE, request);
    }

    @GET
    @Path("@portal/settings")
    public Response settings(@BeanParam ProtocolResource.Target target) {
        ApiFacts api = find(target);
        ApiFacts.PersonalTokenLimits limits = PersonalTokenService.limitsOf(api);
        return Json.reply(Json.object()
                .put("title", requireNonNullElse(api.title(), api.name().name()))
                .put("credentialHeader", api.credentialHeader())
                .put("maxLifetimeSeconds", limits.maxLifetime().toSeconds())
                .put("maxPerUser", limits.maxPerUser()));
    }

    @GET
    @Path("@portal/{file: .+}")
    public Response file(@BeanParam ProtocolResource.Target target, @RestPath String file, HttpServerRequest request) {
        find(target);
        return send(SHARED_FILES.matcher(file).matches() ? file : "", request);
    }

    private ApiFacts find(ProtocolResource.Target target) {
        ApiFacts api = gate.findApi(new ApiName(target.account(), target.api()), target.version())
                .join();
        PersonalTokenService.limitsOf(api);
        return api;
    }

    private Response send(String path, HttpServerRequest request) {
        Asset asset = assets.find(path)
                .orElseThrow(
                        () -> Problem.notFound("The portal has no such file").exception());
        Response.ResponseBuilder reply = asset.isHeldBy(request)
                ? Response.notModified()
                : Response.ok(asset.content().getBytes(), asset.contentType());
        asset.addHeaders(ContentSecurityPolicy.of(assets.find(PAGE).orElseThrow()), reply::header);
        return reply.build();
    }
}
