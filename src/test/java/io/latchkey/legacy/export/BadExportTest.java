package io.latchkey.legacy.export;

import static io.latchkey.legacy.Exports.read;
import static io.latchkey.legacy.Exports.refusal;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import io.latchkey.legacy.Fixture;
import io.latchkey.problem.Problem;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class BadExportTest {
    private static final String TILL = "security/authtokens/Till.json";
    private static final String DEMO = "security/users/demo.json";
    private static final String OWNER = "security/roles/Owner.json";

    static Stream<Arguments> refusals() {
        byte[] zip = new Fixture().zip();
        return Stream.of(
                arguments("The export: is empty", new byte[0]),
                arguments("The export: is not valid JSON at line 1", bytes("<html>")),
                arguments("The export: is cut short at line", Arrays.copyOf(new Fixture().json(), 900)),
                arguments("The export: goes on after the end", bytes(new Fixture().text() + "{}")),
                arguments("The export: is nested too deeply", bytes("[".repeat(100_000))),
                arguments("The export: is not the export of an API: it has no api.json", bytes("{\"a\":1}")),
                arguments("The export: is not the export of a whole API", bytes("[{\"name\":\"a token\"}]")),
                arguments(
                        "The export: is partly UTF-8, but line 2 is not",
                        new byte[] {(byte) 0xC3, (byte) 0xA9, '\n', (byte) 0xE9, ' '}),
                arguments("The export: is a gzip archive", new byte[] {0x1f, (byte) 0x8b, 8, 0}),
                arguments("The export: the zip is damaged or cut short", Arrays.copyOf(zip, zip.length / 2)),
                arguments("The export: the zip is protected by a password", withDirectoryField(8, 1)),
                arguments("api.json: is damaged in the zip", withDirectoryField(16, 1)),
                arguments("api.json: is damaged in the zip", withDirectoryField(24, 1)),
                arguments("The export: holds several APIs", twoApis()),
                arguments(
                        "The export: has no api.json, but holds bank.json, shop.json; if these are exports",
                        Fixture.zip(Map.of("shop.json", new Fixture().json(), "bank.json", new Fixture().json()))),
                arguments("The export: has no api.json, but holds shop.zip;", Fixture.zip(Map.of("shop.zip", zip))),
                arguments("The export: holds several APIs", project(array -> array.add(array.get(0)))),
                arguments(TILL + ": is not valid JSON at line 1", replacing(TILL, "{\"authToken\": till_key_1}")),
                arguments(TILL + ": must be a JSON object", replacing(TILL, "[]")),
                arguments(
                        TILL + ": repeats the field isActive",
                        replacing(TILL, "{\"isActive\":false,\"isActive\":true}")),
                arguments(TILL + ": isActive: must be true or false", setting(TILL, "isActive", "yes")),
                arguments(TILL + ": isActive: is missing", setting(TILL, "isActive", null)),
                arguments(TILL + ": expiration: must be a timestamp", setting(TILL, "expiration", "01/02/2030")),
                arguments(TILL + ": roles: must be a list of names", setting(TILL, "roles", List.of(1))),
                arguments(
                        TILL + ": has the same token value as security/authtokens/Retired.json",
                        setting("security/authtokens/Retired.json", "authToken", "till_key_1")),
                arguments(DEMO + ": passwordHash: is not a SHA-512 hash", setting(DEMO, "passwordHash", "AAAA")),
                arguments(DEMO + ": passwordSalt: is not Base64", setting(DEMO, "passwordSalt", "?")),
                arguments(
                        OWNER + ": defaultTablePermission: must be A, N",
                        setting(OWNER, "defaultTablePermission", "ALL")),
                arguments(OWNER + ": apiVisibility: must be a JSON object", setting(OWNER, "apiVisibility", "none")),
                arguments(
                        OWNER + ": apiVisibility: restricts an unknown kind",
                        setting(OWNER, "apiVisibility", Map.of("tables", Map.of("isRestricted", true)))),
                arguments("api.json: urlFragment: is missing", setting("api.json", "urlFragment", "")),
                arguments(
                        "The export: Roles[0]: TablePermissions[0]: the list is cut off",
                        project(array -> ((ArrayNode) array.at("/0/Roles/0/TablePermissions"))
                                .addObject()
                                .putObject("@metadata")
                                .put("next_batch", "more"))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    void refusals(String message, byte[] export) {
        Problem problem = refusal(export);

        assertThat(problem.statusCode()).isEqualTo(400);
        assertThat(problem.errorMessage()).startsWith(message).doesNotContain("till_key_1");
    }

    @Test
    void moreThan50MbIsRefusedUnreadIfDeclaredAndElseWhenReached() {
        var body = new ByteArrayInputStream(new byte[60 << 20]);

        assertThatThrownBy(() -> Upload.receive(InputStream.nullInputStream(), (50 << 20) + 1))
                .hasMessageContaining("50 MB");
        assertThatThrownBy(() -> Upload.receive(body, -1)).hasMessageContaining("50 MB");
        assertThat(body.available()).isGreaterThan(9 << 20);
    }

    @Test
    void moreThan200MbUnpacked() {
        assertTooLarge(withDirectoryField(24, 200 << 20), "200 MB unpacked");
    }

    @Test
    void entriesAreLimitedInEachForm() {
        Map<String, byte[]> files = new Fixture().files();
        while (files.size() < 100_000) {
            files.put("topics/" + files.size() + "/", new byte[0]);
        }
        assertThat(read(Fixture.zip(files)).tokens()).hasSize(5);
        files.put("one more", new byte[0]);

        assertTooLarge(Fixture.zip(files), "100,000 entries");
        assertTooLarge(bytes("{" + "\"{f}a\":0,".repeat(100_001) + "\"z\":0}"), "100,000 entries");
        assertTooLarge(bytes("[{\"Rules\":[" + "{},".repeat(100_001) + "{}]}]"), "100,000 entries");
    }

    @Test
    void aSmallFileCannotFillTheHeapWithValues() {
        assertTooLarge(replacing(TILL, "{\"roles\":[" + "[],".repeat(1_000_000) + "[]]}"), TILL);
    }

    private static void assertTooLarge(byte[] export, String cause) {
        Problem problem = refusal(export);
        assertThat(problem.statusCode()).isEqualTo(413);
        assertThat(problem.errorMessage()).contains(cause);
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    private static byte[] setting(String path, String field, Object value) {
        return new Fixture().set(path, field, value).zip();
    }

    private static byte[] replacing(String path, String text) {
        Map<String, byte[]> files = new Fixture().files();
        files.put(path, bytes(text));
        return Fixture.zip(files);
    }

    private static byte[] project(Consumer<ArrayNode> edit) {
        JsonNode project = Fixture.project();
        edit.accept((ArrayNode) project);
        return bytes(project.toString());
    }

    private static byte[] twoApis() {
        Map<String, byte[]> files = new HashMap<>(new Fixture().files(path -> "one/" + path, BadExportTest::bytes));
        files.putAll(new Fixture().files(path -> "two/" + path, BadExportTest::bytes));
        return Fixture.zip(files);
    }

    /** Overwrites the flags (8), checksum (16) or size (24) that the zip's directory gives for api.json. */
    private static byte[] withDirectoryField(int offset, int value) {
        byte[] zip = new Fixture().zip();
        int entry = new String(zip, ISO_8859_1).indexOf("PK\1\2");
        ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN).putInt(entry + offset, value);
        return zip;
    }
}
