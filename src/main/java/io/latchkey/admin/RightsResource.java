package io.latchkey.admin;

import io.latchkey.api.ApiName;
import io.latchkey.gate.Access;
import io.latchkey.gate.CurrentCaller;
import io.latchkey.grant.Grant;
import io.latchkey.role.RoleService;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.List;
import org.jboss.resteasy.reactive.RestResponse;

/** {@code /admin/v1/rights}: what the caller may manage, so that a client can offer only what will work. */
@Path("/admin/v1/rights")
@Access(Access.Rule.SOME_MANAGEMENT)
public class RightsResource {
    /** The grants of all the caller's roles. */
    @RegisterForReflection
    public record OwnRights(boolean administrator, List<Grant> grants) {}

    private final RoleService roles;
    private final CurrentCaller caller;
    private final Replies reply;

    RightsResource(RoleService roles, CurrentCaller caller, Replies reply) {
        this.roles = roles;
        this.caller = caller;
        this.reply = reply;
    }

    @GET
    public RestResponse<OwnRights> get() {
        List<Grant> grants = caller.get().roleNames().stream()
                .flatMap(name -> roles.find(ApiName.ADMIN, name).stream())
                .flatMap(role -> role.item().grants().stream())
                .distinct()
                .toList();
        return reply.ok(new OwnRights(caller.get().rights().isAdministrator(), grants));
    }
}
