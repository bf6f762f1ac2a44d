package dev.flakeid.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.flakeid.Flake;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.spring.internal.text.IdTextResolver;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.w3c.dom.NodeList;

class MissingLibrariesTest {
    private static final String ALL_BUT_BOOT =
            "(?!spring-(boot|boot-autoconfigure|core|jcl|beans|context|aop|expression)-\\d|commons-logging|micrometer-(commons|observation)-|id-).*";

    /** The jars are really absent: a filtering class loader would hide them from conditions, but not from linking. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                ALL_BUT_BOOT,
                "jackson-.*-2\\..*",
                "jackson-.*-3\\..*|spring-webflux.*|reactor.*",
                "(springdoc|swagger|jakarta.validation|hibernate-validator).*",
                ".*(actuator|health).*",
                "micrometer-core.*|spring-webmvc.*|tomcat.*",
                "hibernate-core.*",
                "spring-(orm|jdbc|data).*"
            })
    void startsWithout(String jars) throws Exception {
        List<URL> classPath = new ArrayList<>();
        List<String> entries = List.of(System.getProperty("java.class.path").split(File.pathSeparator, -1));
        for (String entry : entries) {
            File file = new File(entry);
            if (file.isDirectory() || !file.getName().matches(jars)) {
                classPath.add(file.toURI().toURL());
            }
        }
        assertThat(classPath).hasSizeLessThan(entries.size());

        ClassLoader own = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader loader =
                new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            Thread.currentThread().setContextClassLoader(loader);
            Supplier<?> application = (Supplier<?>) loader.loadClass(Application.class.getName())
                    .getConstructor()
                    .newInstance();

            assertThat(Flake.parse(application.get().toString()).isInteger()).isFalse();
        } finally {
            Thread.currentThread().setContextClassLoader(own);
        }
    }

    @Test
    void theStarterBringsInOnlyTheLibraryItself() throws Exception {
        NodeList inherited = (NodeList) XPathFactory.newInstance()
                .newXPath()
                .evaluate(
                        "/project/dependencies/dependency[not(scope = 'provided' or scope = 'test')]/artifactId",
                        DocumentBuilderFactory.newInstance()
                                .newDocumentBuilder()
                                .parse(new File("pom.xml")),
                        XPathConstants.NODESET);

        assertThat(IntStream.range(0, inherited.getLength())
                        .mapToObj(i -> inherited.item(i).getTextContent()))
                .containsExactly("id-hibernate");
    }

    @ImportAutoConfiguration({FlakeAutoConfiguration.class, FlakeActuatorAutoConfiguration.class})
    public static class Application implements Supplier<Flake> {
        @Override
        public Flake get() {
            try (var context = new AnnotationConfigApplicationContext(Application.class)) {
                IdTextResolver texts = context.getBean(IdTextResolver.class);
                if (texts.ofType(Name.class) != null || texts.ofMarked(long.class) != null) {
                    throw new AssertionError("Neither is an ID");
                }
                return context.getBean(Flakes.class).generator(Formats.FLAKE).next();
            }
        }

        record Name(String value) {}
    }
}
