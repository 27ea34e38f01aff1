package io.latchkey;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.latchkey.gate.Access;
import io.latchkey.gate.Decision;
import io.latchkey.gate.Gate;
import jakarta.ws.rs.HttpMethod;
import java.util.List;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final List<String> ORDER = List.of(
            "spi",
            "problem",
            "wire",
            "upkeep",
            "database",
            "query",
            "grant",
            "audit",
            "limit",
            "api",
            "input",
            "item",
            "role",
            "user",
            "token",
            "provider",
            "filter",
            "apiconfig",
            "trust",
            "definition",
            "usage",
            "issuing",
            "signon",
            "gate",
            "protocol",
            "door",
            "cors",
            "proxy",
            "forwardauth",
            "oauth",
            "routing",
            "admin",
            "legacy",
            "console",
            "portal",
            "demo");
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.latchkey");

    @Test
    void aPackageImportsOnlyThoseBeforeIt() {
        classes()
                .that()
                .resideOutsideOfPackage("io.latchkey")
                .should()
                .resideInAnyPackage(packages(ORDER))
                .check(SOURCE);
        for (int i = 1; i < ORDER.size(); i++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(ORDER.subList(0, i)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(ORDER.subList(i, i + 1)))
                    .check(SOURCE);
        }
    }

    @Test
    void theSpiNeedsOnlyTheJdk() {
        classes()
                .that()
                .resideInAPackage("io.latchkey.spi..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("io.latchkey.spi..", "java..", "org.jspecify..")
                .check(SOURCE);
    }

    @Test
    void everyResourceMethodHasAnAccessRule() {
        List<JavaMethod> resources = SOURCE.stream()
                .flatMap(type -> type.getMethods().stream())
                .filter(method -> method.isMetaAnnotatedWith(HttpMethod.class))
                .toList();

        assertThat(resources)
                .isNotEmpty()
                .allMatch(method -> method.isAnnotatedWith(Access.class)
                        || method.getOwner().isAnnotatedWith(Access.class));
    }

    @Test
    void onlyTheGateAllowsAndInOnePlace() {
        assertThat(SOURCE.get(Decision.Allowed.class).getConstructorCallsToSelf())
                .singleElement()
                .matches(call -> call.getOriginOwner().isEquivalentTo(Gate.class));
    }

    @Test
    void everyPackageDeclaresItsNullness() {
        assertThat(SOURCE.stream().map(JavaClass::getPackage).distinct())
                .allMatch(known -> known.isAnnotatedWith(NullMarked.class));
    }

    private static String[] packages(List<String> names) {
        return names.stream().map(name -> "io.latchkey." + name + "..").toArray(String[]::new);
    }
}
