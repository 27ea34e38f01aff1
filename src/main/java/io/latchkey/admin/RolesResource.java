package io.latchkey.admin;

import io.latchkey.gate.Access;
import io.latchkey.role.Role;
import io.latchkey.role.RoleService;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.function.Function;
import org.jboss.resteasy.reactive.RestResponse;

/** An API's {@code roles}. */
@Path("/admin/v1/apis/{account}/{api}/roles")
@Access(Access.Rule.MANAGEMENT)
public class RolesResource extends ItemsResource<String, Role> {
    RolesResource(RoleService roles, Requests request, Replies reply) {
        super(roles, Function.identity(), request, reply);
    }

    /** The reply waits for the replicas, because a provider can hand out a role by its name at once. */
    @POST
    public RestResponse<Role> create(@BeanParam ApiPath api, Role role) {
        return add(api, role);
    }
}
