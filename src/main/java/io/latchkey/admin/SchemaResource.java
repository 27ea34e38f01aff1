package io.latchkey.admin;

import io.latchkey.definition.DefinitionSchema;
import io.latchkey.gate.Access;
import io.latchkey.wire.Json;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;

/** The JSON Schema of a definition. It holds no data, and an editor sends no credential. */
@Path("/schemas/definition.json")
@Access(Access.Rule.OPEN)
public class SchemaResource {
    @GET
    public Response get() {
        return Json.reply(DefinitionSchema.get());
    }
}
