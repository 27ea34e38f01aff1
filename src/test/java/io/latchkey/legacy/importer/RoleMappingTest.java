package io.latchkey.legacy.importer;

import static io.latchkey.legacy.Exports.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.grant.Grant;
import io.latchkey.legacy.Fixture;
import io.latchkey.legacy.export.Export;
import io.latchkey.legacy.export.ExportedRole;
import io.latchkey.legacy.export.Remark;
import io.latchkey.wire.Json;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoleMappingTest {
    private static final String TESTED = "security/roles/Tested.json";
    /** Catalog reads main:product, and Sales reads main:product and main:orders. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'defaultTablePermission':'A'  | **=RIUD |
            'defaultTablePermission':'RU' | **=RU   |
            'defaultTablePermission':'N'  |         |
            'defaultTablePermission':'A','entityPermission':{'p':{'entity':'main:orders','accessLevels':['READ']}} \
                | **=R Catalog=RIUD main:product=RIUD | narrower exceptions on main:orders
            'defaultTablePermission':'R','entityPermission':{'p':{'entity':'ORDERS','accessLevels':[]}} \
                | Catalog=R main:product=R | narrower exceptions on ORDERS
            'defaultTablePermission':'R','entityPermission':{'p':{'entity':'main:orders','accessLevels':['ALL']}} \
                | **=R main:orders=RIUD | more than its default
            'defaultTablePermission':'R','entityPermission':{'p':{'entity':'main:product','accessLevels':['ALL'],'rowFilter':'a=1'}} \
                | main:orders=R | row filter on main:product
            'entityPermission':{'p':{'entity':'main:product','accessLevels':['READ'],'columnFilter':{'isRestricted':true}}} \
                | | column filter on main:product
            'entityPermission':{'p':{'entity':'t','accessLevels':['ALL'],'rowFilter':'a=1'},'q':{'entity':'t','accessLevels':['READ']}} \
                | t=R | row filter on t
            'defaultTablePermission':'A','apiVisibility':{'table':{'isRestricted':true,'restrictedTo':['main:staff','**','a/b','..']}} \
                | Catalog=RIUD Sales=RIUD main:staff=RIUD | restricted for tables
            'defaultTablePermission':'R','apiVisibility':{'table':{'isRestricted':true},'resource':{'restrictedTo':['Sales','Other']}} \
                | Other=R Sales=R | restricted for resources, tables
            'defaultTablePermission':'A','apiVisibility':{'metatable':{'isRestricted':true}} | **=RIUD |
            'defaultTablePermission':'RI','defaultViewPermission':'N' | **=I | tables or views
            'defaultTablePermission':'A','apiVisibility':{'function':{'isRestricted':true,'restrictedTo':[]}} | **=RIUD |
            'defaultTablePermission':'R','apiVisibility':{'function':{'isRestricted':true,'restrictedTo':['notExported']}} \
                | Catalog=R Sales=R main:orders=R main:product=R notExported=R | restricted for functions
            'defaultTablePermission':'R','defaultFunctionPermission':'N' \
                | **=R |
            'defaultTablePermission':'A','globals':[{'name':'employee','isRequired':true}] | | required global employee
            'defaultTablePermission':'A','globals':[{'name':'employee','isRequired':false}] | **=RIUD | global employee
            """)
    void grantsWhatIsCertainAndSaysWhatIsNot(String fields, String grants, String review) {
        var shop = new Fixture().set("security/roles/Tested.json", "name", "Tested");
        Json.read("{" + fields.replace('\'', '"') + "}").forEachEntry(shop.file("security/roles/Tested.json")::set);
        Export export = read(shop.json());

        assertThat(grants(export, "Tested")).isEqualTo(grants == null ? "" : grants);
        if (review == null) {
            assertThat(review(export)).isEmpty();
        } else {
            assertThat(review(export)).anyMatch(reason -> reason.contains(review));
        }
    }

    @Test
    void theDocumentationRoleGrantsNothing() {
        assertThat(grants(read(new Fixture().json()), "API Documentation")).isEmpty();
    }

    @Test
    void rolesOfAProjectArray() {
        Export export = read(Fixture.project());

        assertThat(grants(export, "Owner")).isEqualTo("**=RIUD");
        assertThat(grants(export, "Kiosk")).isEqualTo("Sales=R main:product=RI");
    }

    @Test
    void aRoleThatMayNotCallFunctionsGetsEveryTableThatTheExportNames() {
        Fixture shop = withFunctions(tested("R", "N"));
        shop.file("rules/main/Order$0020lines/sum.json").put("entity", "Order lines");
        shop.set("data_sources/Main$0020store.json", "tableInfos", Map.of("audit", Map.of()))
                .set("data_sources/Main$0020store.json", "viewInfos", Map.of("totals", Map.of()));
        Map<String, byte[]> files = shop.files();
        files.put(
                "relationships.json",
                "[{\"parentEntity\": \"main:staff\", \"childEntity\": \"hr:pay\"}]".getBytes(UTF_8));

        Export export = read(Fixture.zip(files));

        assertThat(grants(export, "Tested"))
                .isEqualTo("Catalog=R Sales=R hr:pay=R main:Order lines=R main:audit=R main:orders=R main:product=R"
                        + " main:staff=R main:totals=R");
        assertThat(review(export)).singleElement().asString().contains("every function");
    }

    @Test
    void pathsBelowAResourceAreReadableUnlessAForbiddenFunctionIsThere() {
        assertThat(patterns(read(withFunctions(tested("A", "N")).json())))
                .contains("Catalog/**")
                .doesNotContain("Sales/**", "main:product/**", "tax");
    }

    @Test
    void aRoleWithoutTablePermissionsGetsTheFunctionsThatTheExportNames() {
        Export export = read(withFunctions(tested("N", "X")).json());

        assertThat(grants(export, "Tested")).isEqualTo("tax=RI");
        assertThat(review(export)).singleElement().asString().contains("ship, tax", "not those on a row");
    }

    @Test
    void aFunctionOnARowIsGrantedWhereTheRoleMayReadTheRow() {
        Fixture shop = withFunctions(tested("A", "X"))
                .set(TESTED, "apiVisibility", Map.of("procedure", Map.of("isRestricted", true)));

        assertThat(grants(read(shop.json()), "Tested"))
                .isEqualTo("Catalog=RIUD Sales=RIUD main:orders=RIUD main:product=RIUD tax=RI main:orders/*/ship=RI");
    }

    @Test
    void aReadOnlyRoleIsToldThatItLosesCallsByPost() {
        Export export = read(withFunctions(tested("R", "X")).json());

        assertThat(grants(export, "Tested")).isEqualTo("**=R");
        assertThat(review(export)).singleElement().asString().contains("ship, tax", "by POST only with insert");
    }

    @Test
    void onlyACachedSchemaShowsThatThereAreNoViewsOrProcedures() {
        Map<String, Boolean> none = Map.of("isRestricted", true);
        Fixture shop = tested("A", "X").set(TESTED, "apiVisibility", Map.of("view", none, "procedure", none));
        assertThat(grants(read(shop.json()), "Tested")).doesNotContain("**");

        var tables = List.of(Map.of("entity", "orders"), Map.of("entity", "product"));
        var cache = Map.of("tables", tables, "views", List.of(), "procedures", List.of());
        shop.set("data_sources/Main$0020store.json", "schemaCache", Map.of("metaHolder", cache));
        Export export = read(shop.json());

        assertThat(grants(export, "Tested")).isEqualTo("**=RIUD");
        assertThat(RoleReview.droppedRestrictions(role(export, "Tested"), export.inventory()))
                .containsExactly(
                        "Its restriction on procedures, views takes nothing away, because the export has none");
    }

    @Test
    void aFunctionThatCannotBeReadStillCounts() {
        Map<String, byte[]> files = tested("R", "N").files();
        files.put("functions/tax.json", "{broken".getBytes(UTF_8));

        Export export = read(Fixture.zip(files));

        assertThat(patterns(export)).contains("Catalog").noneMatch(pattern -> pattern.contains("**"));
        assertThat(export.review()).extracting(Remark::name).containsExactly("functions/tax.json");
    }

    @Test
    void aProjectArrayNamesTablesInItsRulesAndRelationships() {
        JsonNode array = Fixture.project();
        ObjectNode project = (ObjectNode) array.get(0);
        project.putArray("Rules").addObject().put("entity_name", "main:lines");
        project.putArray("Relationships")
                .addObject()
                .put("parent_entity_name", "main:region")
                .put("child_entity_name", "main:shop");
        project.putArray("Functions").addObject().put("name", "tax").putNull("resource_names");
        ((ObjectNode) array.at("/0/Roles/0")).put("default_permission", "R").put("default_apivisibility", "TM");

        assertThat(grants(read(array), "Owner"))
                .isEqualTo("main:lines=R main:product=R main:region=R main:shop=R main:staff=R");
    }

    private static Fixture tested(String tables, String functions) {
        return new Fixture()
                .set(TESTED, "name", "Tested")
                .set(TESTED, "defaultTablePermission", tables)
                .set(TESTED, "defaultFunctionPermission", functions);
    }

    private static Fixture withFunctions(Fixture shop) {
        shop.file("functions/tax.json").put("name", "tax").put("functionType", "apiLevel");
        shop.file("functions/old.json")
                .put("name", "old")
                .put("functionType", "apiLevel")
                .put("isActive", false);
        shop.file("functions/ship.json").put("name", "ship").put("functionType", "rowLevel");
        return shop.set("functions/ship.json", "appliesTo", List.of("main:orders"));
    }

    private static List<String> review(Export export) {
        return RoleReview.reasons(role(export, "Tested"), export.inventory());
    }

    private static List<String> patterns(Export export) {
        return RoleMapping.grants(role(export, "Tested"), export.resources(), export.inventory()).stream()
                .map(Grant::resource)
                .toList();
    }

    private static ExportedRole role(Export export, String name) {
        return export.roles().stream()
                .filter(role -> role.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static String grants(Export export, String role) {
        return RoleMapping.grants(role(export, role), export.resources(), export.inventory()).stream()
                .filter(grant ->
                        !grant.resource().endsWith("/*") && !grant.resource().endsWith("/**"))
                .map(grant -> grant.resource() + "="
                        + grant.permissions().stream()
                                .map(permission -> permission.name().substring(0, 1))
                                .collect(joining()))
                .collect(joining(" "));
    }
}
