package io.latchkey.admin;

import static io.latchkey.admin.Calls.encode;
import static io.latchkey.admin.Calls.expectFault;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.path.json.JsonPath;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Filters, orders and paging, on tokens with many ties and nulls. */
class ListsIT {
    private static final int COUNT = 24;

    private static Calls admin;
    private static TestApi api;
    private static String tokens;

    @BeforeAll
    static void createTokens() {
        admin = Calls.asAdministrator(Server.shared());
        api = Server.shared().admin().createApi();
        tokens = api.adminPath() + "/tokens";
        for (int i = 0; i < COUNT; i++) {
            Map<String, Object> fields = new HashMap<>(Map.of(
                    "name",
                    List.of("ci", "CI_x", "it's 5%", "dom\\user").get(i % 4),
                    "description",
                    "n" + i,
                    "active",
                    i != 0));
            if (i % 3 > 0) {
                fields.put("userIdentifier", "user" + i % 3);
            }
            if (i % 5 < 2) {
                fields.put("expiration", (2090 + i % 5) + "-01-01T00:00:00Z");
            }
            api.createToken(fields);
        }
    }

    @Test
    void theNewestTenComeFirst() {
        JsonPath page = admin.get(tokens);

        assertThat(page.getList("items.description"))
                .isEqualTo(IntStream.range(0, 10)
                        .mapToObj(i -> "n" + (COUNT - 1 - i))
                        .toList());
        assertThat(page.getString("next")).startsWith(admin.server().url() + "/admin/v1" + tokens + "?");
        assertThat(admin.get(tokens + "?pagesize=" + COUNT).getString("next")).isNull();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(id:asc)",
                "(name:asc,createdAt:desc)",
                "(userIdentifier:asc,expiration:desc)",
                "(expiration:asc,userIdentifier:desc,active:asc)",
                "lastUsedAt:desc"
            })
    void smallPagesAddUpToTheWholeList(String order) {
        String query = tokens + "?sysfilter=" + encode("notequal(description:'n7')") + "&sysorder=" + encode(order);
        List<Object> whole = admin.get(query + "&pagesize=1000").getList("items.id");

        assertThat(walk(query + "&pagesize=4", "id")).hasSize(COUNT - 1).isEqualTo(whole);
    }

    @Test
    void nullsSortAfterEveryValue() {
        assertThat(walk(tokens + "?sysorder=(userIdentifier:asc)", "userIdentifier").stream()
                        .distinct())
                .containsExactly("user1", "user2", null);
        assertThat(walk(tokens + "?sysorder=(userIdentifier:desc)", "userIdentifier").stream()
                        .distinct())
                .containsExactly(null, "user2", "user1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            equal(name:'ci')                                  | 6
            equal_uc(name:'ci_X')                             | 6
            equal(name:'it\\'s 5%')                           | 6
            equal(name:'ci', userIdentifier:'user1')          | 2
            equal_or(name:'ci', userIdentifier:'user1')       | 12
            equal_uc_or(name:'CI', description:'N1')          | 7
            equal(userIdentifier:null)                        | 8
            notequal(userIdentifier:null)                     | 16
            notequal(userIdentifier:'user1')                  | 16
            equal(active:false)                               | 1
            equal(origin:'admin')                             | 24
            greater(id:0)                                     | 24
            less(expiration:'2091-01-01T00:00:00Z')           | 5
            lessequal(expiration:'2091-01-01T01:00:00+01:00') | 10
            greater(expiration:'2090-01-01')                  | 5
            greaterequal(expiration:'2090-01-01')             | 10
            like(name:'c%')                                   | 6
            like_uc(name:'c%')                                | 12
            like(name:'%\\\\_%')                              | 6
            like(name:'dom\\\\u%')                            | 6
            like(name:'dom\\\\')                              | 0
            notlike_uc(name:'c%')                             | 12
            equal(name:'x\\' or \\'1\\'=\\'1')                | 0
            """)
    void filtersSelect(String filter, int count) {
        assertThat(admin.get(tokens + "?pagesize=100&sysfilter=" + encode(filter))
                        .getList("items"))
                .hasSize(count);
    }

    @Test
    void anOrFilterStaysInsideItsApiAndItsParentheses() {
        Server.shared().admin().createApi().createToken(Map.of("name", "ci", "userIdentifier", "user1"));
        String query =
                "?sysfilter=" + encode("equal_or(name:'ci', userIdentifier:'user1')") + "&sysfilter=equal(active:true)";

        assertThat(walk(tokens + query, "id")).hasSize(11);
    }

    @Test
    void namedFiltersTakeParameters() {
        admin.create(
                api.adminPath() + "/filters",
                "{`name`: `mine (on)`, `filter`: `equal(userIdentifier:{who}, active:{on})`}");

        assertThat(walk(tokens + "?userfilter=" + encode("byName(name:'ci%')"), "id"))
                .hasSize(12);
        assertThat(walk(tokens + "?userfilter=" + encode("'mine (on)'(who:null, on:true)"), "id"))
                .hasSize(7);
        assertThat(walk(api.adminPath() + "/roles?userfilter=" + encode("byName(name:'full%')"), "name"))
                .containsExactly("Full access");

        admin.patch(
                api.adminPath() + "/filters/" + encode("mine (on)"),
                "{`name`: `off`, `filter`: `equal(active:false)`}");
        assertThat(walk(tokens + "?userfilter=off", "description")).containsExactly("n0");
        admin.delete(api.adminPath() + "/filters/off");
        expectFault(400, "userfilter", admin.request().get(tokens + "?userfilter=off"));
    }

    @Test
    void theOtherCollectionsPageToo() {
        api.createUser("b", "long enough");
        api.createUser("a", "long enough");
        String ours = encode("equal(name:'" + api.name() + "', tokenLifetimeSeconds:86400)");

        assertThat(walk(api.adminPath() + "/users?pagesize=1", "name")).containsExactly("a", "b");
        assertThat(walk(api.adminPath() + "/users?pagesize=1&sysorder=tokenLifetimeSeconds", "name"))
                .containsExactly("b", "a");
        assertThat(walk(api.adminPath() + "/roles?pagesize=1", "name")).containsExactly("Full access", "Read only");
        assertThat(walk("/apis?sysfilter=" + ours, "name")).containsExactly(api.name());
        assertThat(walk("/apis?pagesize=7", "name")).isEqualTo(walk("/apis?pagesize=1000", "name"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            sysfilter=equal(hash:'x')           | sysfilter
            sysfilter=equal(name:'%00')         | sysfilter
            sysfilter=equal(name:'ci'           | sysfilter
            sysorder=(apiId:asc)                | sysorder
            sysorder=(name:up)                  | sysorder
            sysorder=name&sysorder=id           | sysorder
            userfilter=byName()                 | userfilter
            userfilter=byName(name:'a',x:1)     | userfilter
            userfilter=byName(name:1)           | userfilter
            pagesize=0                          | pagesize
            pagesize=1001                       | pagesize
            pagesize=ten                        | pagesize
            after=AAAA                          | after
            sysfiltre=equal(name:'ci')          | sysfiltre
            """)
    void aBadQueryNamesItsParameter(String query, String parameter) {
        expectFault(400, parameter, admin.request().get(tokens + "?" + query));
    }

    private static List<Object> walk(String path, String field) {
        JsonPath page = admin.get(path);
        List<Object> values = new ArrayList<>(page.getList("items." + field));
        String next = page.getString("next");
        if (next != null) {
            values.addAll(walk(next.substring((admin.server().url() + "/admin/v1").length()), field));
        }
        return values;
    }
}
