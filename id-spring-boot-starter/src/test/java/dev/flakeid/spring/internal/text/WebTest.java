package dev.flakeid.spring.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import dev.flakeid.Formats;
import dev.flakeid.Tsid;
import dev.flakeid.spring.RunningShop;
import dev.flakeid.spring.shop.Coupon;
import dev.flakeid.spring.shop.Coupons;
import dev.flakeid.spring.shop.Customer;
import dev.flakeid.spring.shop.Customers;
import dev.flakeid.spring.shop.Purchase;
import dev.flakeid.spring.shop.Purchases;
import dev.flakeid.testing.Engine;
import java.net.http.HttpResponse;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.WebApplicationType;

class WebTest {
    private static final String FLAKE = "9n2ciuz1wdesFnrGJU";
    private static final long BIG = 1419436607522869257L;
    private static final String IDS = """
            {"flake":"9n2ciuz1wdesFnrGJU","coupon":"7","customer":"1419436607522869257","friends":["1","2"],"count":2}""";
    private static final Map<WebApplicationType, RunningShop> SHOPS = new EnumMap<>(WebApplicationType.class);

    @AfterAll
    static void closeShops() {
        SHOPS.values().forEach(RunningShop::close);
    }

    private static RunningShop shop(WebApplicationType web) {
        return SHOPS.computeIfAbsent(web, key -> RunningShop.start(Engine.H2, key));
    }

    private static RunningShop mvc() {
        return shop(WebApplicationType.SERVLET);
    }

    private static String query() {
        return "?customer=" + Tsid.of(BIG) + "&friends=" + Tsid.of(1) + "," + Tsid.of(2);
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVLET", "REACTIVE"})
    void idsBindFromPathsAndParameters(WebApplicationType web) {
        assertThat(shop(web).get("/ids/" + FLAKE + "/7" + query()).body()).isEqualTo(IDS);
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVLET", "REACTIVE"})
    void bodiesHoldStringsOrWholeNumbers(WebApplicationType web) {
        assertThat(shop(web).post("/ids", IDS).body()).isEqualTo(IDS);
        assertThat(shop(web).post("/ids", IDS.replaceAll("\"(\\d+)\"", "$1")).body())
                .isEqualTo(IDS);
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVLET", "REACTIVE"})
    void malformedIdsGiveA400(WebApplicationType web) {
        RunningShop shop = shop(web);

        assertThat(List.of(
                        shop.get("/ids/not-a-flake/7" + query()),
                        shop.get("/ids/" + FLAKE + "/0x7" + query()),
                        shop.get("/ids/" + FLAKE + "/9223372036854775808" + query()),
                        shop.get("/ids/" + FLAKE + "/7?customer=!&friends=" + Tsid.of(1)),
                        shop.get("/reviews/not-a-flake"),
                        shop.post("/ids", IDS.replace(FLAKE, "not-a-flake")),
                        shop.post("/ids", IDS.replace("\"" + BIG + "\"", "1.4194366075228692E18")),
                        shop.post("/lookups", "{\"account\":\"" + FLAKE + "\"}")))
                .allSatisfy(response -> assertThat(response.statusCode()).isEqualTo(400));
        assertThat(shop.post("/lookups", "{\"account\":\"01ARZ3NDEKTSV4RRFFQ69G5FAV\"}")
                        .statusCode())
                .isEqualTo(200);
        assertThat(shop.get("/reviews/41").statusCode()).isEqualTo(404);
        assertThat(shop.get("/failure").statusCode()).isEqualTo(500);
    }

    @Test
    void springDataFindsAnEntityFromItsPath() {
        Customer customer = mvc().bean(Customers.class).save(new Customer("Ada"));
        Purchase purchase = mvc().bean(Purchases.class).save(new Purchase("tea", customer));
        Coupon coupon = mvc().bean(Coupons.class).save(new Coupon());

        DocumentContext json = json("/purchases/" + purchase.id);
        assertThat(json.<Object>read("$.id")).isEqualTo(purchase.id.toString());
        assertThat(json.<Object>read("$.customer.id"))
                .isEqualTo(customer.getId().toString());
        assertThat(json.<Object>read("$.customer.points")).isEqualTo(0);
        assertThat(json("/coupons/" + coupon.id.value()).<Object>read("$.id"))
                .isEqualTo(Long.toString(coupon.id.value()));
        assertThat(mvc().get("/purchases/not-a-flake").statusCode()).isEqualTo(400);
    }

    @Test
    void openApiShowsIdsAsStrings() {
        DocumentContext api = json("/v3/api-docs");
        String schemas = "$.components.schemas.";

        assertThat(List.of(
                        "Ids.properties.flake",
                        "Ids.properties.coupon",
                        "Ids.properties.customer",
                        "Ids.properties.friends.items",
                        "Customer.properties.id"))
                .allSatisfy(path -> assertThat(api.<Object>read(schemas + path)).isEqualTo(Map.of("type", "string")));
        assertThat(api.<String>read(schemas + "Ids.properties.count.type")).isEqualTo("integer");
        assertThat(api.<String>read(schemas + "Customer.properties.points.type"))
                .isEqualTo("integer");
        assertThat(api.<List<String>>read("$.paths['/ids/{flake}/{coupon}'].get.parameters[*].schema.type"))
                .containsExactly("string", "string", "string", "array");
        assertThat(api.<Map<String, ?>>read("$.components.schemas")).doesNotContainKeys("Flake", "CouponId");
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVLET", "REACTIVE"})
    void healthShowsTheLeaseAndTheYearsLeft(WebApplicationType web) {
        DocumentContext health =
                JsonPath.parse(shop(web).get("/actuator/health").body());

        assertThat(health.<String>read("$.components.flake.status")).isEqualTo("UP");
        assertThat(health.<Map<String, Object>>read("$.components.flake.details.generators[1]"))
                .containsEntry("format", "snowflake")
                .containsEntry(
                        "worker",
                        shop(web)
                                .database()
                                .column("select worker from flake_lease")
                                .get(0))
                .containsKeys("leasedUntil", "clockSteps", "yearsLeft");
    }

    @Test
    void theEndpointAndTheMetersCountIds() {
        String meter = "/actuator/metrics/flake.ids.issued?tag=format:snowflake";
        double before = json(meter).<Double>read("$.measurements[0].value");

        mvc().bean(Customers.class).save(new Customer("counted"));

        assertThat(json(meter).<Double>read("$.measurements[0].value")).isEqualTo(before + 1);
        assertThat(json("/actuator/flakes").<Map<String, Object>>read("$.generators[1]"))
                .containsEntry("format", "snowflake")
                .containsEntry("issued", (int) before + 1)
                .containsEntry(
                        "lastInstant", Formats.SNOWFLAKE.lastLongInstant().toString());
    }

    private static DocumentContext json(String path) {
        HttpResponse<String> response = mvc().get(path);
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return JsonPath.parse(response.body());
    }
}
