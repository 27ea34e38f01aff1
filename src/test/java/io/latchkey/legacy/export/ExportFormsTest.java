package io.latchkey.legacy.export;

import static io.latchkey.legacy.Exports.read;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.legacy.Fixture;
import io.latchkey.spi.Secret;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportFormsTest {
    private final Fixture shop = new Fixture();

    @Test
    void readsTheTreeOfFiles() {
        Export export = read(shop.zip());

        assertThat(export.settings())
                .isEqualTo(new Export.Settings(
                        "api.json",
                        "shop",
                        "Café shop",
                        List.of("v1", "v2"),
                        true,
                        null,
                        new Export.Options(true, "Shop floor", true, false)));
        assertThat(export.tokens())
                .extracting(Export.Token::name, Export.Token::value, Export.Token::active, Export.Token::expiration)
                .containsExactly(
                        tuple("Docs", Secret.of("docs_key"), true, null),
                        tuple("North", Secret.of("north_key"), true, null),
                        tuple("Retired", Secret.of("retired_key"), false, null),
                        tuple("Till", Secret.of("till_key_1"), true, Instant.parse("2099-01-31T11:00:00Z")),
                        tuple("Trial", Secret.of("trial_key"), true, Instant.parse("2019-05-01T00:00:00Z")));
        assertThat(export.users())
                .extracting(Export.User::name, Export.User::active, Export.User::tokenLifetimeSeconds)
                .containsExactly(tuple("Renée", true, null), tuple("demo", true, 3600L), tuple("former", false, null));
        assertThat(export.resources())
                .containsExactly(
                        new Export.Resource("v1", "Catalog", Set.of("main:product"), false),
                        new Export.Resource("v1", "Sales", Set.of("main:product", "main:orders"), false));
        assertThat(export.skipped())
                .extracting(Remark::kind, Remark::name)
                .containsExactly(
                        tuple("data source", "Main store"),
                        tuple("option", "Page Size Default"),
                        tuple("resource", "v1/Catalog"),
                        tuple("resource", "v1/Sales"));
        assertThat(export.review()).isEmpty();
        assertThat(export.toString()).doesNotContain("till_key_1");
    }

    @Test
    void readsTheProjectArray() {
        Export export = read(Fixture.project());

        assertThat(export.settings().name()).isEqualTo("oldshop");
        assertThat(export.settings().customProvider()).isNull();
        assertThat(export.settings().options()).isEqualTo(new Export.Options(false, null, true, false));
        assertThat(export.tokens())
                .extracting(Export.Token::name, Export.Token::active, Export.Token::roles)
                .containsExactly(
                        tuple("Kiosk", true, List.of("Kiosk")),
                        tuple("Retired", false, List.of("Owner")),
                        tuple("Till", true, List.of("Owner")));
        assertThat(export.users()).extracting(Export.User::roles).containsExactly(List.of("Owner"));
        assertThat(export.skipped()).extracting(Remark::kind, Remark::name).contains(tuple("token", "Temp key #23"));
        assertSame(read(Fixture.project().get(0)), export);
    }

    @Test
    void readsTheSpellingsOfTheOldestProjectArrays() {
        JsonNode project = Fixture.project();
        ObjectNode permission = (ObjectNode) project.at("/0/Roles/1/TablePermissions/0");
        permission.set("table_name", permission.remove("entity_name"));
        ((ObjectNode) project.at("/0/Users/0"))
                .put("password_hash", "in clear!")
                .remove("password_salt");

        assertThat(read(project).roles()).isEqualTo(read(Fixture.project()).roles());
        assertThat(read(project).users().get(0).password()).isNull();
    }

    @Test
    void readsTheSettingsThatCouldWeakenAnApi() {
        shop.set("api.json", "authProviderName", "Staff LDAP")
                .set("apioptions.json", "HTTPS only", Map.of("defaultValue", true));
        JsonNode project = Fixture.project();
        ((ObjectNode) project.get(0)).put("authprovider_ident", 2001);
        ((ObjectNode) project.at("/0/ProjectOptions/0")).put("option_value", "true");

        assertThat(read(shop.zip()).settings().customProvider()).contains("Staff LDAP");
        assertThat(read(shop.zip()).settings().options().httpsOnly()).isTrue();
        assertThat(read(project).settings().customProvider()).contains("2001");
        assertThat(read(project).settings().options().httpsOnly()).isTrue();
    }

    @Test
    void theSingleFileIsTheSameTreeAlsoWrappedOrZipped() {
        Export clean = read(shop.zip());

        assertSame(read(shop.json()), clean);
        assertSame(read(("{\"{d}shop\":" + shop.text() + "}").getBytes(UTF_8)), clean);
        assertSame(read(Fixture.zip(Map.of("My export.JSON", shop.json()))), clean);
    }

    @Test
    void rawLineBreaksInStringsAndCrlfChangeNothing() {
        String saved = shop.text().replace("\\n", "\n").replace("\n", "\r\n");

        assertSame(read(saved.getBytes(UTF_8)), read(shop.json()));
    }

    @Test
    void zippedAgainOnAMac() {
        // UTF-8 names without the flag that says so.
        String folder = new String("Café copy/shop/".getBytes(UTF_8), ISO_8859_1);
        Map<String, byte[]> files = shop.files(path -> folder + path, text -> text.getBytes(UTF_8));
        byte[] fork = {0, 5, 22, 7};
        List.copyOf(files.keySet()).forEach(path -> files.put("__MACOSX/" + path.replaceFirst("[^/]*$", "._$0"), fork));
        files.put(folder, new byte[0]);
        files.put(folder + ".DS_Store", fork);
        files.put(folder + "security/users/._demo.json", fork);

        assertSame(read(Fixture.zip(files, ISO_8859_1)), read(shop.zip()));
    }

    @Test
    void zippedAgainOnWindows() {
        Map<String, byte[]> files = shop.files(
                path -> "Büro\\" + path.replace('/', '\\').replace("security", "Security"),
                text -> text.getBytes(UTF_8));
        files.put("Büro\\Security\\", new byte[0]);
        files.put("Büro\\Thumbs.db", new byte[] {1});

        assertSame(read(Fixture.zip(files, Charset.forName("IBM437"))), read(shop.zip()));
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8,true",
        "UTF-16LE,true",
        "UTF-16LE,false",
        "UTF-16BE,true",
        "UTF-16BE,false",
        "UTF-32LE,true",
        "UTF-32LE,false",
        "UTF-32BE,true",
        "UTF-32BE,false"
    })
    void anyUnicodeEncoding(Charset charset, boolean mark) {
        Function<String, byte[]> save = text -> ((mark ? "\uFEFF" : "") + text).getBytes(charset);

        assertSame(read(save.apply(shop.text())), read(shop.json()));
        assertSame(read(Fixture.zip(shop.files(path -> path, save))), read(shop.zip()));
        assertSame(read(save.apply(Fixture.project().toString())), read(Fixture.project()));
    }

    @Test
    void aCodePageIsGuessedAloudOrNamed() {
        Export guessed = read(shop.text().getBytes(Charset.forName("windows-1252")));
        Charset mac = Charset.forName("x-MacRoman");

        assertThat(guessed.users()).isEqualTo(read(shop.json()).users());
        assertThat(guessed.review())
                .singleElement()
                .extracting(Remark::reason)
                .asString()
                .contains("windows-1252");
        assertSame(read(shop.text().getBytes(mac), mac), read(shop.json()));
    }

    @Test
    void strayFilesAreReportedAndAFunctionMayBeNamedApi() {
        shop.copy("security/users/demo.json", "security/users/demo.json.bak");
        shop.file("functions/api.json").put("name", "api");

        assertThat(read(shop.zip()).skipped())
                .extracting(Remark::kind, Remark::name)
                .contains(tuple("file", "security/users/demo.json.bak"), tuple("function", "api"));
    }

    private static void assertSame(Export actual, Export expected) {
        assertThat(actual)
                .usingRecursiveComparison()
                .withEqualsForType(JsonNode::equals, JsonNode.class)
                .ignoringFieldsMatchingRegexes(".*\\.source")
                .isEqualTo(expected);
    }
}
