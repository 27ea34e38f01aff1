package io.latchkey.legacy.importer;

import static java.util.Objects.requireNonNullElse;

import io.latchkey.api.ApiName;
import io.latchkey.gate.Access;
import io.latchkey.gate.CurrentCaller;
import io.latchkey.input.Checks;
import io.latchkey.legacy.export.Upload;
import io.latchkey.problem.Problem;
import io.latchkey.wire.Json;
import io.latchkey.wire.Text;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Takes an export of Live API Creator. */
@Path("/admin/v1/imports")
@Access(Access.Rule.SOME_MANAGEMENT)
public class ImportResource {
    private static final List<String> PARAMETERS = List.of("account", "dryRun", "encoding");

    /** A cross-site form can send none of these. Browsers on Windows use the last. */
    private static final Pattern CONTENT_TYPE =
            Pattern.compile("(?i)\\s*application/(json|zip|x-zip-compressed)\\s*(;.*)?");

    private final Importer importer;
    private final CurrentCaller caller;

    ImportResource(Importer importer, CurrentCaller caller) {
        this.importer = importer;
        this.caller = caller;
    }

    @POST
    public Response importApi(@Context UriInfo uri, @Context HttpHeaders headers, InputStream body) throws IOException {
        if (!CONTENT_TYPE
                .matcher(requireNonNullElse(headers.getHeaderString("Content-Type"), ""))
                .matches()) {
            throw Problem.unsupportedMediaType("Content-Type must be application/zip or application/json")
                    .exception();
        }
        MultivaluedMap<String, String> query = uri.getQueryParameters();
        // Ignoring a misspelt dryRun would import for real.
        query.forEach((name, values) -> {
            Checks.require(
                    PARAMETERS.contains(name),
                    Text.printable(name, 64),
                    "is not a parameter of imports; they are " + String.join(", ", PARAMETERS));
            Checks.require(values.size() == 1, name, "is given twice");
        });
        String account = account(requireNonNullElse(query.getFirst("account"), ""));
        String dryRun = query.containsKey("dryRun") ? String.valueOf(query.getFirst("dryRun")) : "false";
        Checks.require(dryRun.matches("(?i)true|false"), "dryRun", "must be true or false");
        Charset codePage = codePage(query.getFirst("encoding"));

        String length = requireNonNullElse(headers.getHeaderString("Content-Length"), "");
        try (Upload upload = Upload.receive(body, length.matches("[0-9]{1,18}") ? Long.parseLong(length) : -1)) {
            return Json.reply(
                    Json.tree(importer.run(account, upload, codePage, Boolean.parseBoolean(dryRun), caller.actor())));
        }
    }

    private static String account(String name) {
        Checks.require(
                !name.isEmpty(), "account", "is required; it is the part after /rest/ in the URLs that clients use");
        Checks.require(ApiName.isValidPart(name), "account", ApiName.PART_RULE);
        Checks.require(!name.equals(ApiName.ADMIN.account()), "account", name + " is reserved for managing Latchkey");
        return name;
    }

    private static @Nullable Charset codePage(@Nullable String name) {
        try {
            return name == null || name.isEmpty() ? null : Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw Problem.badInput("encoding", "must name a character set, such as windows-1250")
                    .exception();
        }
    }
}
