package dev.flakeid.hibernate.support;

import static net.bytebuddy.description.annotation.AnnotationDescription.Builder.ofType;
import static net.bytebuddy.matcher.ElementMatchers.named;

import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.Storage;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.lang.invoke.MethodHandles;
import java.util.List;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.TargetType;
import net.bytebuddy.dynamic.loading.ClassLoadingStrategy;
import net.bytebuddy.implementation.FieldAccessor;
import net.bytebuddy.implementation.bytecode.assign.Assigner;

/** An entity made at run time, for tests of more mappings than anyone would write out. */
public interface Row {
    Object key();

    Row parent();

    void attachTo(Row parent);

    List<Row> children();

    /**
     * Defines an entity, whose table has the same name:
     *
     * <pre>
     * &#64;Id &#64;FlakeId(format, storage, compat) KeyType id;
     * &#64;ManyToOne(fetch = LAZY) Self parent;
     * &#64;OneToMany(mappedBy = "parent") List&lt;Self&gt; children;
     * </pre>
     */
    static Class<? extends Row> define(String name, Class<?> keyType, String format, Storage storage, boolean compat) {
        var selves = TypeDescription.Generic.Builder.parameterizedType(List.class, TargetType.class);
        return new ByteBuddy()
                .subclass(Row.class)
                .name(Row.class.getPackageName() + "." + name)
                .annotateType(ofType(Entity.class).build())
                .defineField("id", keyType)
                .annotateField(
                        ofType(Id.class).build(),
                        ofType(FlakeId.class)
                                .define("format", format)
                                .define("storage", storage)
                                .define("compat", compat)
                                .build())
                .defineField("parent", TargetType.class)
                .annotateField(
                        ofType(ManyToOne.class).define("fetch", FetchType.LAZY).build())
                .defineField("children", selves.build())
                .annotateField(
                        ofType(OneToMany.class).define("mappedBy", "parent").build())
                .method(named("key"))
                .intercept(FieldAccessor.ofField("id"))
                .method(named("parent").or(named("attachTo")))
                .intercept(FieldAccessor.ofField("parent").withAssigner(Assigner.DEFAULT, Assigner.Typing.DYNAMIC))
                .method(named("children"))
                .intercept(FieldAccessor.ofField("children"))
                .make()
                .load(Row.class.getClassLoader(), ClassLoadingStrategy.UsingLookup.of(MethodHandles.lookup()))
                .getLoaded();
    }

    static Row create(Class<? extends Row> entity) {
        try {
            return entity.getConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
