package dev.flakeid.kotlinapp

import com.fasterxml.jackson.module.kotlin.jacksonObjectMapper
import com.jayway.jsonpath.JsonPath
import dev.flakeid.Tsid
import dev.flakeid.spring.FlakeJackson2Module
import dev.flakeid.testing.IntegrationTable
import dev.flakeid.testing.KeyKind
import dev.flakeid.testing.LogCapture
import dev.flakeid.testing.ManualPage
import java.io.File
import java.net.URI
import java.net.http.HttpClient
import java.net.http.HttpRequest
import java.net.http.HttpResponse
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.Test
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.EnumSource
import org.springframework.beans.factory.annotation.Autowired
import org.springframework.beans.factory.getBean
import org.springframework.boot.test.context.SpringBootTest
import org.springframework.context.ApplicationContext
import org.springframework.data.jpa.repository.JpaRepository
import org.springframework.data.repository.findByIdOrNull

private const val BIG = 1419436607522869257
private const val FLAKE = "9n2ciuz1wdesFnrGJU"

@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
class ShopTest(@param:Autowired private val beans: ApplicationContext) {
    private val http = HttpClient.newHttpClient()
    private val carts = beans.getBean<Carts>()
    private val items = beans.getBean<Items>()
    private val order =
        """{"cart":"$BIG","item":"2","note":"$FLAKE","invoice":"$FLAKE","parcel":"${Tsid.of(BIG)}",""" +
            """"earlier":["3"],"amounts":{"4":1},"partner":"5","total":6}"""

    @ParameterizedTest
    @EnumSource
    fun `each kind of key is persisted, found and served`(kind: KeyKind) = IntegrationTable.check("Kotlin", kind) {
        when (kind) {
            KeyKind.VALUE_TYPE -> exercise("reviews", beans.getBean<Reviews>(), { Review() }, { it.id!! })
            KeyKind.LONG -> exercise("customers", beans.getBean<Customers>(), { Customer() }, { it.id })
            KeyKind.STRING -> exercise("coupons", beans.getBean<Coupons>(), { Coupon() }, { it.id!! })
            KeyKind.UUID -> exercise("visits", beans.getBean<Visits>(), { Visit() }, { it.id!! })
            KeyKind.TYPED_ID -> exercise("carts", carts, { Cart() }, { it.id }) { it.value }
        }
    }

    @Test
    fun `a value class that stays boxed is a key`() = exercise("items", items, { Item() }, { it.id!! }) { it.raw }

    @Test
    fun `a value class over a value type is a key`() =
        exercise("notes", beans.getBean<Notes>(), { Note() }, { it.id!! }) { it.value }

    @Test
    fun `a data class is a key`() {
        exercise("invoices", beans.getBean<Invoices>(), { Invoice() }, { it.id!! }) { it.value }
        exercise("parcels", beans.getBean<Parcels>(), { Parcel() }, { it.id!! }) { Tsid.of(it.number) }
    }

    @Test
    fun `derived queries take typed IDs`() {
        val invoice = beans.getBean<Invoices>().save(Invoice()).id!!
        val item = items.save(Item(cart = CartId(BIG), replaces = ItemId(BIG), invoice = invoice))

        assertThat(items.findByCart(CartId(BIG)).map { it.id }).containsExactly(item.id)
        assertThat(items.findByReplaces(ItemId(BIG)).map { it.id }).containsExactly(item.id)
        assertThat(items.findByInvoice(invoice).map { it.id }).containsExactly(item.id)
    }

    @Test
    fun `an entity is bound from its path, and from a body`() {
        val id = carts.save(Cart(owner = "Ada")).id.value
        val renamed = """{"id":"$id","owner":"Grace"}"""

        assertThat(send("/carts", renamed).body()).isEqualTo(renamed)
        assertThat(send("/carts/$id/owner").body()).isEqualTo("Grace")
    }

    @Test
    fun `value classes bind from query parameters`() {
        assertThat(send("/search?among=1,$BIG&after=2&before=3").body()).isEqualTo("""["1","$BIG","2","3"]""")
    }

    @Test
    fun `a DTO has its IDs as strings, and other value classes as they were`() {
        assertThat(send("/orders", order).body()).isEqualTo(order)
    }

    @Test
    fun `Jackson 2 writes and reads the same`() {
        val mapper = jacksonObjectMapper().registerModule(beans.getBean<FlakeJackson2Module>())

        for ((json, type) in listOf(order to Order::class, """{"id":"$BIG","owner":""}""" to Cart::class)) {
            assertThat(mapper.writeValueAsString(mapper.readValue(json, type.java))).isEqualTo(json)
        }
        assertThatThrownBy { mapper.readValue("\"0\"", ItemId::class.java) }.hasMessageContaining("is positive")
    }

    @Test
    fun `an ID in a value class that no entity maps is reported`() {
        val id = carts.save(Cart()).id.value

        LogCapture.of("dev.flakeid.spring").use { log ->
            assertThat(send("/orders", order.replace(":6", ":$id")).body()).endsWith(":$id}")
            assertThat(log.warnings().single()).contains("Order.total")
        }
    }

    @Test
    fun `a request body with one field stays an object`() {
        for ((path, json) in mapOf("/lookups" to """{"value":"$FLAKE"}""", "/transfers" to """{"value":"$BIG"}""")) {
            assertThat(send(path, json).body()).isEqualTo(json)
        }
    }

    @Test
    fun `a malformed ID gives a 400`() {
        val responses = listOf("carts", "notes", "invoices", "parcels").map { send("/$it/not-an-id") } +
            send("/orders", order.replace("\"$BIG\"", "1.4194366075228692E18")) +
            send("/orders", order.replace("\"2\"", "\"0\""))

        assertThat(responses.map { it.statusCode() }).containsOnly(400)
    }

    @Test
    fun `OpenAPI calls typed IDs strings`() {
        val api = JsonPath.parse(send("/v3/api-docs").body())
        val schemas = "$.components.schemas"
        val ids = listOf("cart", "item", "note", "invoice", "parcel", "earlier.items", "partner")
            .map { "$schemas.Order.properties.$it" } +
            listOf("Cart", "Item", "Note", "Invoice").map { "$schemas.$it.properties.id" } +
            listOf("[0].schema.items", "[1].schema", "[2].schema").map { "$.paths['/search'].get.parameters$it" }

        for (path in ids) {
            assertThat(api.read<Any>("$path.type").toString()).`as`(path).contains("string")
        }
        assertThat(api.read<List<String>>("$.paths.*.get.parameters[?(@.in == 'path')].schema.type"))
            .hasSize(10)
            .containsOnly("string")
        assertThat(api.read<String>("$schemas.Order.properties.total.type")).isEqualTo("integer")
        assertThat(api.read<String>("$schemas.Lookup.type")).isEqualTo("object")
    }

    @Test
    fun `the manual's Kotlin is in this application`() {
        val lines = File("src/main/kotlin").walk().filter { it.isFile }.flatMap { it.readLines() }.map { it.trim() }

        assertThat(ManualPage.of("docs/guides/kotlin.md").blocks("kotlin").flatMap { it.lines() })
            .isSubsetOf(lines.toList())
    }

    private fun <E : Any, K : Any> exercise(
        path: String,
        repository: JpaRepository<E, K>,
        create: () -> E,
        key: (E) -> K,
        text: (K) -> Any = { it },
    ) {
        val ids = List(3) { key(repository.save(create())) }
        val id = ids.first()

        assertThat(ids).doesNotHaveDuplicates()
        assertThat(repository.findByIdOrNull(id)?.let(key)).isEqualTo(id)
        assertThat(repository.findAllById(ids).map(key)).containsExactlyInAnyOrderElementsOf(ids)
        assertThat(JsonPath.read<Any>(send("/$path/${text(id)}").body(), "$.id")).isEqualTo(text(id).toString())
        assertThat(repository.existsById(id)).isTrue()

        repository.deleteById(id)
        repository.deleteAllByIdInBatch(ids.drop(1))
        assertThat(ids.filter(repository::existsById)).isEmpty()
        assertThat(send("/$path/${text(id)}").statusCode()).isEqualTo(404)
    }

    private fun send(path: String, json: String? = null): HttpResponse<String> {
        val port = beans.environment.getRequiredProperty("local.server.port")
        val request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:$port$path"))
        if (json != null) {
            request.header("Content-Type", "application/json").POST(HttpRequest.BodyPublishers.ofString(json))
        }
        return http.send(request.build(), HttpResponse.BodyHandlers.ofString())
    }
}
