package dev.cogwheel;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.grpc.ManagedChannelBuilder;
import java.net.URLConnection;
import java.net.http.HttpClient;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final List<String> KINDS = List.of("issues", "paths", "experiments", "modalities");

    /** From the top down. */
    private static final List<List<String>> LAYERS = List.of(
            List.of("cli", "mcp", "server"),
            List.of("graph", "knowledge", "plan"),
            KINDS,
            List.of("reconcile", "queue", "store", "github", "supervisor", "net"),
            List.of("api", "diff", "text"));

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.cogwheel");

    private static String[] packages(Stream<String> names) {
        return names.map(name -> "dev.cogwheel." + name + "..").toArray(String[]::new);
    }

    @Test
    void everyPackageHasALayerAndArrowsPointDown() {
        noClasses()
                .should()
                .resideOutsideOfPackages(packages(LAYERS.stream().flatMap(List::stream)))
                .check(PRODUCT);
        for (int layer = 1; layer < LAYERS.size(); layer++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(LAYERS.stream().skip(layer).flatMap(List::stream)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(LAYERS.get(layer - 1).stream()))
                    .check(PRODUCT);
        }
        slices().matching("dev.cogwheel.(*)..").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void kindsMeetOnlyThroughTheApi() {
        for (String kind : KINDS) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(KINDS.stream().filter(other -> !other.equals(kind))))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(Stream.of(kind)))
                    .allowEmptyShould(true)
                    .check(PRODUCT);
        }
    }

    @Test
    void noHttpClientBypassesTheAddressGuard() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.cogwheel.net")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(HttpClient.class, URLConnection.class)
                .check(PRODUCT);
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.cogwheel.net")
                .and()
                .doNotHaveSimpleName("WorkqueueRelay")
                .should()
                .dependOnClassesThat()
                .areAssignableTo(ManagedChannelBuilder.class)
                .check(PRODUCT);
    }
}
