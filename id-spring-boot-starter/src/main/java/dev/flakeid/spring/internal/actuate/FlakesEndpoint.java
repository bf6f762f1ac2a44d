package dev.flakeid.spring.internal.actuate;

import java.util.List;
import java.util.Map;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** Lists the generators that are in use. */
@Endpoint(id = "flakes")
public final class FlakesEndpoint {
    private final GeneratorReports reports;

    public FlakesEndpoint(GeneratorReports reports) {
        this.reports = reports;
    }

    @ReadOperation
    public Map<String, List<Map<String, Object>>> generators() {
        return Map.of("generators", reports.generators());
    }
}
