package dev.flakeid.quarkus;

import dev.flakeid.Flake;
import jakarta.persistence.EntityManager;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.util.UUID;

/** Creates, finds and updates each entity. */
@Path("/")
@Transactional
public class EntityResource {
    private final EntityManager entities;

    EntityResource(EntityManager entities) {
        this.entities = entities;
    }

    @POST
    @Path("posts")
    public Post create(Post post) {
        return persisted(post);
    }

    @GET
    @Path("posts/{id}")
    public Post post(Flake id) {
        return found(Post.class, id);
    }

    @PUT
    @Path("posts")
    public Post update(Post post) {
        return entities.merge(post);
    }

    @POST
    @Path("tickets")
    public Ticket create(Ticket ticket) {
        return persisted(ticket);
    }

    @GET
    @Path("tickets/{id}")
    public Ticket ticket(Long id) {
        return found(Ticket.class, id);
    }

    @PUT
    @Path("tickets")
    public Ticket update(Ticket ticket) {
        return entities.merge(ticket);
    }

    @POST
    @Path("notes")
    public Note create(Note note) {
        return persisted(note);
    }

    @GET
    @Path("notes/{id}")
    public Note note(String id) {
        return found(Note.class, id);
    }

    @PUT
    @Path("notes")
    public Note update(Note note) {
        return entities.merge(note);
    }

    @POST
    @Path("devices")
    public Device create(Device device) {
        return persisted(device);
    }

    @GET
    @Path("devices/{id}")
    public Device device(UUID id) {
        return found(Device.class, id);
    }

    @PUT
    @Path("devices")
    public Device update(Device device) {
        return entities.merge(device);
    }

    @POST
    @Path("carts")
    public Cart create(Cart cart) {
        return persisted(cart);
    }

    @GET
    @Path("carts/{id}")
    public Cart cart(CartId id) {
        return found(Cart.class, id);
    }

    @PUT
    @Path("carts")
    public Cart update(Cart cart) {
        return entities.merge(cart);
    }

    private <T> T persisted(T entity) {
        entities.persist(entity);
        return entity;
    }

    private <T> T found(Class<T> type, Object id) {
        T entity = entities.find(type, id);
        if (entity == null) {
            throw new NotFoundException();
        }
        return entity;
    }
}
