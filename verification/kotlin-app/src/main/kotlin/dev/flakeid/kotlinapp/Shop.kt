package dev.flakeid.kotlinapp

import dev.flakeid.Flake
import dev.flakeid.spring.IdString
import java.util.UUID
import org.springframework.boot.autoconfigure.SpringBootApplication
import org.springframework.boot.runApplication
import org.springframework.http.ResponseEntity
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.PathVariable
import org.springframework.web.bind.annotation.PostMapping
import org.springframework.web.bind.annotation.RequestBody
import org.springframework.web.bind.annotation.RequestParam
import org.springframework.web.bind.annotation.RestController

@SpringBootApplication
class Shop

fun main(args: Array<String>) {
    runApplication<Shop>(*args)
}

@JvmInline
value class Cents(val value: Long)

/** No entity maps it. */
@JvmInline
value class PartnerId(val value: Long)

data class Order(
    val cart: CartId,
    val item: ItemId?,
    val note: NoteId,
    val invoice: InvoiceId,
    val parcel: ParcelId,
    val earlier: List<CartId>,
    val amounts: Map<CartId, Int>,
    @IdString val partner: PartnerId,
    val total: Cents,
)

/** These two have the shape of a typed ID, but are request bodies. */
data class Lookup(val value: Flake)

data class Transfer(@IdString val value: Long)

@RestController
class ShopController(
    private val carts: Carts,
    private val items: Items,
    private val notes: Notes,
    private val invoices: Invoices,
    private val parcels: Parcels,
    private val reviews: Reviews,
    private val customers: Customers,
    private val coupons: Coupons,
    private val visits: Visits,
) {
    @GetMapping("/carts/{id}")
    fun cart(@PathVariable id: CartId) = ResponseEntity.of(carts.findById(id))

    @GetMapping("/carts/{id}/owner")
    fun owner(@PathVariable("id") cart: Cart) = cart.owner

    @GetMapping("/items/{id}")
    fun item(@PathVariable id: ItemId) = ResponseEntity.of(items.findById(id))

    @GetMapping("/notes/{id}")
    fun note(@PathVariable id: NoteId) = ResponseEntity.of(notes.findById(id))

    @GetMapping("/invoices/{id}")
    fun invoice(@PathVariable id: InvoiceId) = ResponseEntity.of(invoices.findById(id))

    @GetMapping("/parcels/{id}")
    fun parcel(@PathVariable id: ParcelId) = ResponseEntity.of(parcels.findById(id))

    @GetMapping("/reviews/{id}")
    fun review(@PathVariable id: Flake) = ResponseEntity.of(reviews.findById(id))

    @GetMapping("/customers/{id}")
    fun customer(@PathVariable id: Long) = ResponseEntity.of(customers.findById(id))

    @GetMapping("/coupons/{id}")
    fun coupon(@PathVariable id: String) = ResponseEntity.of(coupons.findById(id))

    @GetMapping("/visits/{id}")
    fun visit(@PathVariable id: UUID) = ResponseEntity.of(visits.findById(id))

    @GetMapping("/search")
    fun search(@RequestParam among: List<CartId>, @RequestParam after: CartId?, @RequestParam before: CartId) =
        among + listOfNotNull(after, before)

    @PostMapping("/carts")
    fun rename(@RequestBody cart: Cart) = carts.save(cart)

    @PostMapping("/orders")
    fun order(@RequestBody order: Order) = order

    @PostMapping("/lookups")
    fun lookup(@RequestBody lookup: Lookup) = lookup

    @PostMapping("/transfers")
    fun transfer(@RequestBody transfer: Transfer) = transfer
}
