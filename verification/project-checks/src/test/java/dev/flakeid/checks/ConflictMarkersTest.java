package dev.flakeid.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ConflictMarkersTest {
    private static final Pattern MARKER = Pattern.compile("(?m)^(<{7}|>{7}|\\|{7})( |$)");

    @Test
    void noFileHoldsTheMarkersOfAMerge() {
        assertThat(Project.filesEndingIn(""))
                .isNotEmpty()
                .filteredOn(file -> MARKER.matcher(Project.read(file)).find())
                .isEmpty();
    }
}
