package io.latchkey.admin;

import io.latchkey.gate.Access;
import io.latchkey.gate.ChangesNoDecision;
import io.latchkey.trust.Issuer;
import io.latchkey.trust.IssuerService;
import io.latchkey.trust.JwtTrial;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.function.Function;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestResponse;

/** An API's trusted {@code issuers}. */
@Path("/admin/v1/apis/{account}/{api}/issuers")
@Access(Access.Rule.MANAGEMENT)
public class IssuersResource extends ItemsResource<String, Issuer> {
    private final JwtTrial trial;

    IssuersResource(IssuerService issuers, JwtTrial trial, Requests request, Replies reply) {
        super(issuers, Function.identity(), request, reply);
        this.trial = trial;
    }

    /** The reply waits for the replicas, so that any of them takes a JWT at once. */
    @POST
    public RestResponse<Issuer> create(@BeanParam ApiPath api, Issuer issuer) {
        return add(api, issuer);
    }

    @POST
    @Path("{key}/check")
    @ChangesNoDecision
    public RestResponse<JwtTrial.JwtCheck> check(
            @BeanParam ApiPath api, @RestPath String key, JwtTrial.JwtToCheck jwt) {
        return reply.ok(trial.run(api.name(), key, jwt));
    }
}
