package io.latchkey.protocol;

import io.latchkey.gate.Access;
import io.latchkey.grant.ResourcePath;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemReplies;
import io.smallrye.common.annotation.NonBlocking;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.OPTIONS;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;

/** An API's resources while it has no upstream. They are checked like any other, so roles can be tried out first. */
@Path("/rest/{account}/{api}/{version}")
@Access(Access.Rule.GRANT)
@NonBlocking
public class UnservedResource {
    private static final String NOT_RESERVED = "{resource:(?!@(?:" + ResourcePath.RESERVED_NAMES + ")(?:/|$)).+}";

    @GET
    @Path(NOT_RESERVED)
    public Response read() {
        return notFound();
    }

    @OPTIONS
    @Path(NOT_RESERVED)
    public Response options() {
        return notFound();
    }

    @POST
    @Path(NOT_RESERVED)
    public Response insert() {
        return notFound();
    }

    @PUT
    @Path(NOT_RESERVED)
    public Response replace() {
        return notFound();
    }

    @PATCH
    @Path(NOT_RESERVED)
    public Response update() {
        return notFound();
    }

    @DELETE
    @Path(NOT_RESERVED)
    public Response delete() {
        return notFound();
    }

    private static Response notFound() {
        return ProblemReplies.response(Problem.notFound("No such resource: the API has no upstream to serve it"));
    }
}
