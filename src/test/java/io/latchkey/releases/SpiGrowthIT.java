package io.latchkey.releases;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Scratch;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.filter.JavadocLikePackageFilter;
import japicmp.model.JApiClass;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.InputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javassist.ClassPool;
import javassist.CtClass;
import javassist.CtNewMethod;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** By japicmp, a provider written for an earlier release still compiles and links, and so does its contract test. */
class SpiGrowthIT {
    private static final String CURRENT = "target/latchkey-" + System.getProperty("latchkey.version");
    private static final Path CURRENT_JAR = Path.of(CURRENT + ".jar");

    @ParameterizedTest
    @MethodSource(Release.ALL)
    void nothingBreaksAProviderOfARelease(Release release) {
        for (String suffix : List.of(".jar", "-contract.jar")) {
            Path released = release.target().resolve("latchkey-" + release.version() + suffix);

            assertThat(breaks(released, Path.of(CURRENT + suffix))).isEmpty();
        }
    }

    @Test
    void theComparisonNoticesARemovedMethod() throws Throwable {
        Path edited = withEdited("Secret", type -> type.removeMethod(type.getDeclaredMethod("reveal")));

        assertThat(breaks(CURRENT_JAR, edited)).singleElement().asString().contains("reveal");
        assertThat(breaks(edited, CURRENT_JAR)).isEmpty();
    }

    @Test
    void theComparisonNoticesOneMoreMethodToImplement() throws Throwable {
        Path edited = withEdited(
                "AuthenticationProvider",
                type -> type.addMethod(CtNewMethod.abstractMethod(CtClass.voidType, "warmUp", null, null, type)));

        assertThat(breaks(CURRENT_JAR, edited)).singleElement().asString().contains("warmUp");
    }

    /** The tool's report on each class of io.latchkey.spi that is no longer compatible. */
    private static List<String> breaks(Path earlier, Path later) {
        var options = new JarArchiveComparatorOptions();
        options.getFilters().getIncludes().add(new JavadocLikePackageFilter("io.latchkey.spi", false));
        List<JApiClass> classes = new JarArchiveComparator(options)
                .compare(new JApiCmpArchive(earlier.toFile(), "earlier"), new JApiCmpArchive(later.toFile(), "later"));
        assertThat(classes).isNotEmpty();

        Options report = Options.newDefault();
        report.setOutputOnlyModifications(true);
        return classes.stream()
                .filter(type -> !type.isBinaryCompatible() || !type.isSourceCompatible())
                .map(type -> new StdoutOutputGenerator(report, new ArrayList<>(List.of(type))).generate())
                .toList();
    }

    private static Path withEdited(String className, ThrowingConsumer<CtClass> edit) throws Throwable {
        Path jar = Files.copy(CURRENT_JAR, Scratch.directory("spi").resolve("edited.jar"));
        try (FileSystem files = FileSystems.newFileSystem(jar)) {
            Path file = files.getPath("io/latchkey/spi", className + ".class");
            CtClass type;
            try (InputStream bytes = Files.newInputStream(file)) {
                type = new ClassPool(true).makeClass(bytes);
            }
            edit.accept(type);
            Files.write(file, type.toBytecode());
        }
        return jar;
    }
}
