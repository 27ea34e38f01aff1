package io.latchkey.legacy.apikeys;

import io.latchkey.admin.Requests;
import io.latchkey.gate.Access;
import io.latchkey.query.Filter;
import io.latchkey.query.ListRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.RestPath;

/** The vendor's {@code projects} and {@code accounts}, which clients read to find where a token belongs. */
@Path(Envelopes.BASE + "/{collection: projects|accounts}")
@Access(Access.Rule.SOME_MANAGEMENT)
public class ProjectsResource {
    private final Projects projects;
    private final Requests request;
    private final Envelopes reply;

    ProjectsResource(Projects projects, Requests request, Envelopes reply) {
        this.projects = projects;
        this.request = request;
        this.reply = reply;
    }

    @GET
    public Response list(@RestPath String collection) {
        return page(collection, request.list(Envelopes.PAGE_SIZE));
    }

    /** An empty array is how {@code lacadmin status} learns that its current project is gone. */
    @GET
    @Path(Envelopes.IDENT)
    public Response get(@RestPath String collection, @RestPath long ident) {
        return page(collection, new ListRequest(Filter.parse("ident", "equal(ident:" + ident + ")"), null, 1, null));
    }

    private Response page(String collection, ListRequest wanted) {
        return reply.readOnly(
                collection, collection.equals("projects") ? projects.projects(wanted) : projects.accounts(wanted));
    }
}
