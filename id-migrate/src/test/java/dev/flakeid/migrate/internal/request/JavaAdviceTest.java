package dev.flakeid.migrate.internal.request;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class JavaAdviceTest {
    @ParameterizedTest
    @EnumSource
    void everyRemedyNamesAPublicMethod(Remedy remedy) throws ClassNotFoundException {
        String call = new JavaAdvice().of(remedy, "subject").replaceFirst("\\(.*", "");
        int dot = call.lastIndexOf('.');
        Class<?> type =
                Class.forName("dev.flakeid.migrate." + call.substring(0, dot).replace('.', '$'));

        assertThat(type).hasPublicMethods(call.substring(dot + 1));
    }

    @Test
    void subjectsAreJavaLiterals() {
        assertThat(new JavaAdvice().of(Remedy.REFERENCE, "\"a\\b\".id", "post"))
                .isEqualTo("MigrationRequest.Builder.reference(\"\\\"a\\\\b\\\".id\", \"post\")");
    }
}
