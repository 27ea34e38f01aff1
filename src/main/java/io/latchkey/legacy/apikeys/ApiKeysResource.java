package io.latchkey.legacy.apikeys;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.admin.Requests;
import io.latchkey.gate.Access;
import io.latchkey.input.Checks;
import io.latchkey.query.Page;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.util.List;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** The vendor's {@code apikeys}, under its three names. A class path of the base alone would hide its sign-on. */
@Path(Envelopes.BASE + "/{keys: (?:admin:|apikey:)?apikeys}")
@Access(Access.Rule.SOME_MANAGEMENT)
public class ApiKeysResource {
    private final KeyFinder finder;
    private final KeyWriter writer;
    private final Requests request;
    private final Envelopes reply;

    ApiKeysResource(KeyFinder finder, KeyWriter writer, Requests request, Envelopes reply) {
        this.finder = finder;
        this.writer = writer;
        this.request = request;
        this.reply = reply;
    }

    @GET
    public Response list(@RestPath String keys) {
        return reply.keys(keys, finder.list(request.list(Envelopes.PAGE_SIZE)));
    }

    @GET
    @Path(Envelopes.IDENT)
    public Response get(@RestPath String keys, @RestPath long ident) {
        return reply.keys(keys, new Page<>(List.of(finder.get(ident)), null));
    }

    @POST
    public Response insert(@RestPath String keys, InputStream body) {
        return reply.summary(201, keys, writer.write(rows(body), "INSERT", request.actor()));
    }

    @PUT
    public Response update(@RestPath String keys, InputStream body) {
        return reply.summary(200, keys, writer.write(rows(body), "UPDATE", request.actor()));
    }

    @PUT
    @Path(Envelopes.IDENT)
    public Response updateOne(@RestPath String keys, @RestPath long ident, InputStream body) {
        List<KeyInput> rows = rows(body);
        Checks.require(rows.size() == 1, "row", "exactly one is expected at this URL");
        KeyInput row = rows.get(0);
        Checks.require(row.action("UPDATE").equals("UPDATE"), "@metadata.action", "must be UPDATE at this URL");
        Long named = row.ident();
        Checks.require(named == null || named == ident, "ident", "is not that of the URL");
        return reply.summary(200, keys, List.of(writer.update(ident, row, request.actor())));
    }

    @DELETE
    @Path(Envelopes.IDENT)
    public Response delete(@RestPath String keys, @RestPath long ident, @RestQuery @Nullable String checksum) {
        return reply.summary(200, keys, List.of(writer.delete(ident, checksum, request.actor())));
    }

    private List<KeyInput> rows(InputStream body) {
        JsonNode json = request.json(body);
        return json.isArray() ? json.valueStream().map(KeyInput::new).toList() : List.of(new KeyInput(json));
    }
}
