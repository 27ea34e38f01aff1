package io.latchkey.legacy.apikeys;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.admin.Replies;
import io.latchkey.query.Page;
import io.latchkey.wire.Json;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Locale;

/** The vendor's forms of a list and of the summary of a write. */
@Singleton
class Envelopes {
    static final String BASE = "/rest/abl/admin/v2";
    static final String IDENT = "{ident: [0-9]{1,18}}";
    static final int PAGE_SIZE = 20;

    private final Replies replies;

    Envelopes(Replies replies) {
        this.replies = replies;
    }

    Response keys(String collection, Page<KeyRow> page) {
        return array(page.map(row -> linked(collection, row.toJson(), row.checksum())));
    }

    /** These cannot be written, so their checksums only tell a client that something changed. */
    Response readOnly(String collection, Page<ObjectNode> page) {
        return array(page.map(row -> linked(
                collection,
                row,
                String.format(Locale.ROOT, "A:%08x", row.toString().hashCode()))));
    }

    Response summary(int status, String collection, List<KeyWriter.Written> writes) {
        ObjectNode body = Json.object().put("statusCode", status);
        ArrayNode rows = body.putArray("txsummary");
        for (KeyWriter.Written write : writes) {
            ObjectNode row =
                    linked(collection, write.row().toJson(), write.row().checksum());
            row.withObjectProperty("@metadata").put("resource", collection).put("verb", write.verb());
            rows.add(row);
        }
        return Response.fromResponse(Json.reply(body)).status(status).build();
    }

    private Response array(Page<ObjectNode> page) {
        ArrayNode rows = Json.object().arrayNode().addAll(page.items());
        String after = page.after();
        if (after != null) {
            rows.addObject().putObject("@metadata").put("next_batch", replies.next(after));
        }
        return Json.reply(rows);
    }

    private ObjectNode linked(String collection, ObjectNode row, String checksum) {
        String origin = replies.url().replaceFirst("^(https?://[^/]+)?.*", "$1");
        row.putObject("@metadata")
                .put("href", origin + BASE + "/" + collection + "/" + row.get("ident"))
                .put("checksum", checksum);
        return row;
    }
}
