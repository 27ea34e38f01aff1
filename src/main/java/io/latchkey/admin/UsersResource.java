package io.latchkey.admin;

import io.latchkey.gate.Access;
import io.latchkey.gate.ChangesNoDecision;
import io.latchkey.user.User;
import io.latchkey.user.UserService;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.function.Function;
import org.jboss.resteasy.reactive.RestResponse;

/** An API's {@code users}. */
@Path("/admin/v1/apis/{account}/{api}/users")
@Access(Access.Rule.MANAGEMENT)
public class UsersResource extends ItemsResource<String, User> {
    UsersResource(UserService users, Requests request, Replies reply) {
        super(users, Function.identity(), request, reply);
    }

    @POST
    @ChangesNoDecision
    public RestResponse<User> create(@BeanParam ApiPath api, User user) {
        return add(api, user);
    }
}
