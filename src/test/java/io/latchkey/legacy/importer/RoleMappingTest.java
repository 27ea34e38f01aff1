package io.latchkey.legacy.importer;

import static io.latchkey.legacy.Exports.read;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.legacy.Fixture;
import io.latchkey.legacy.export.Export;
import io.latchkey.legacy.export.ExportedRole;
import io.latchkey.wire.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoleMappingTest {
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
            'defaultTablePermission':'R','defaultFunctionPermission':'N' \
                | Catalog=R Sales=R main:orders=R main:product=R | every function
            'defaultTablePermission':'A','globals':[{'name':'employee','isRequired':true}] | | required global employee
            'defaultTablePermission':'A','globals':[{'name':'employee','isRequired':false}] | **=RIUD | global employee
            """)
    void grantsWhatIsCertainAndSaysWhatIsNot(String fields, String grants, String review) {
        var shop = new Fixture().set("security/roles/Tested.json", "name", "Tested");
        Json.read("{" + fields.replace('\'', '"') + "}").forEachEntry(shop.file("security/roles/Tested.json")::set);
        Export export = read(shop.json());

        assertThat(grants(export, "Tested")).isEqualTo(grants == null ? "" : grants);
        if (review == null) {
            assertThat(RoleReview.reasons(role(export, "Tested"))).isEmpty();
        } else {
            assertThat(RoleReview.reasons(role(export, "Tested"))).anyMatch(reason -> reason.contains(review));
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

    private static ExportedRole role(Export export, String name) {
        return export.roles().stream()
                .filter(role -> role.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static String grants(Export export, String role) {
        return RoleMapping.grants(role(export, role), export.resources()).stream()
                .filter(grant -> !grant.resource().endsWith("/*"))
                .map(grant -> grant.resource() + "="
                        + grant.permissions().stream()
                                .map(permission -> permission.name().substring(0, 1))
                                .collect(joining()))
                .collect(joining(" "));
    }
}
