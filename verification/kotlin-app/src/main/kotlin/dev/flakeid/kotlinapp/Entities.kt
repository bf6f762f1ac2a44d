package dev.flakeid.kotlinapp

import dev.flakeid.Flake
import dev.flakeid.hibernate.FlakeColumn
import dev.flakeid.hibernate.FlakeId
import dev.flakeid.spring.IdString
import jakarta.persistence.Entity
import jakarta.persistence.Id
import java.util.UUID
import org.springframework.data.jpa.repository.JpaRepository

@JvmInline
value class CartId(val value: Long)

/** Its key is compiled to a bare `long`. */
@Entity
class Cart(@Id @FlakeId val id: CartId = CartId(0), var owner: String = "")

interface Carts : JpaRepository<Cart, CartId>

@JvmInline
value class ItemId(val raw: Long) {
    init {
        require(raw > 0) { "An item's ID is positive" }
    }
}

/** Its key stays boxed, because a `long` cannot be null. */
@Entity
class Item(
    @Id @FlakeId val id: ItemId? = null,
    @FlakeColumn val cart: CartId = CartId(0),
    @FlakeColumn val replaces: ItemId? = null,
    val invoice: InvoiceId? = null,
)

interface Items : JpaRepository<Item, ItemId> {
    fun findByCart(cart: CartId): List<Item>

    fun findByReplaces(replaces: ItemId?): List<Item>

    fun findByInvoice(invoice: InvoiceId): List<Item>
}

@JvmInline
value class NoteId(val value: Flake)

/** Its key is compiled to a `Flake`, although it is nullable. */
@Entity
class Note(@Id @FlakeId val id: NoteId? = null)

interface Notes : JpaRepository<Note, NoteId>

data class InvoiceId(val value: Flake)

@Entity
class Invoice(@Id @FlakeId val id: InvoiceId? = null)

interface Invoices : JpaRepository<Invoice, InvoiceId>

data class ParcelId(@IdString(format = "tsid") val number: Long)

@Entity
class Parcel(@Id @FlakeId(format = "tsid") val id: ParcelId? = null)

interface Parcels : JpaRepository<Parcel, ParcelId>

@Entity
class Review(@Id @FlakeId val id: Flake? = null)

interface Reviews : JpaRepository<Review, Flake>

@Entity
class Customer(@Id @FlakeId val id: Long = 0)

interface Customers : JpaRepository<Customer, Long>

@Entity
class Coupon(@Id @FlakeId val id: String? = null)

interface Coupons : JpaRepository<Coupon, String>

@Entity
class Visit(@Id @FlakeId val id: UUID? = null)

interface Visits : JpaRepository<Visit, UUID>
