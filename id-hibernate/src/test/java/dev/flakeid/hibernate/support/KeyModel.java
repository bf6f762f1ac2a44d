package dev.flakeid.hibernate.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.hibernate.Storage;
import dev.flakeid.testing.KeyKind;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/**
 * One set of classes for each kind of key and storage, compiled from one template. In the template {@code KEY} stands
 * for the key's type, {@code STORED} for the elements of its annotation, and {@code _N} ends each class's name.
 */
public record KeyModel(KeyKind kind, String declaration, Storage storage, String suffix, List<Class<?>> classes) {
    private static final String HEADER = """
            package dev.flakeid.hibernate.support;
            import dev.flakeid.*;
            import dev.flakeid.hibernate.*;
            import jakarta.persistence.*;
            import java.util.*;
            import org.hibernate.annotations.*;
            import org.hibernate.type.SqlTypes;
            """;

    /** Compiles the template for every kind in every storage. The name keeps its classes apart from other tests'. */
    public static List<KeyModel> compile(String name, String template) {
        List<KeyModel> models = new ArrayList<>();
        StringBuilder source = new StringBuilder(HEADER);
        BiConsumer<KeyKind, String> add = (kind, type) -> {
            for (Storage storage : List.of(Storage.AUTO, Storage.NUMERIC, Storage.BINARY, Storage.TEXT)) {
                String suffix = "_" + name + models.size();
                boolean typed = kind == KeyKind.TYPED_ID;
                String record = typed ? "record Key_N(" + type + " value) implements java.io.Serializable {}\n" : "";
                source.append((record + template)
                        .replaceAll("\\bKEY\\b", typed ? "Key_N" : type)
                        .replace("STORED", "storage = Storage." + storage)
                        .replaceAll("_N\\b", suffix));
                models.add(new KeyModel(kind, type, storage, suffix, new ArrayList<>()));
            }
        };
        add.accept(KeyKind.VALUE_TYPE, "Flake");
        add.accept(KeyKind.VALUE_TYPE, "Tsid");
        add.accept(KeyKind.LONG, "Long");
        add.accept(KeyKind.STRING, "String");
        add.accept(KeyKind.UUID, "UUID");
        add.accept(KeyKind.TYPED_ID, "Flake");
        add.accept(KeyKind.TYPED_ID, "long");
        for (Class<?> type : define(source.toString())) {
            models.stream()
                    .filter(model -> type.getName().endsWith(model.suffix))
                    .forEach(model -> model.classes.add(type));
        }
        return models;
    }

    private static List<Class<?>> define(String source) {
        try {
            Path folder = Files.createTempDirectory(Path.of("target"), "key-model");
            Path file = Files.writeString(folder.resolve("Model.java"), source);
            ByteArrayOutputStream errors = new ByteArrayOutputStream();
            int exit = ToolProvider.getSystemJavaCompiler()
                    .run(null, null, errors, "-proc:none", "-parameters", file.toString());
            assertThat(exit).as(errors::toString).isZero();
            Files.delete(file);
            List<Class<?>> classes = new ArrayList<>();
            try (Stream<Path> files = Files.list(folder)) {
                for (Path compiled : files.sorted().toList()) {
                    classes.add(MethodHandles.lookup().defineClass(Files.readAllBytes(compiled)));
                    Files.delete(compiled);
                }
            }
            Files.delete(folder);
            return classes;
        } catch (IOException | IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    public static Unit.Builder unitOf(List<KeyModel> models) {
        return Unit.of(models.stream()
                .flatMap(model -> model.classes.stream())
                .filter(type -> type.isAnnotationPresent(jakarta.persistence.Entity.class))
                .toArray(Class<?>[]::new));
    }

    /** Returns a class by its name in the template, without {@code _N}. */
    public Class<?> type(String name) {
        return classes.stream()
                .filter(type -> type.getSimpleName().equals(name + suffix))
                .findFirst()
                .orElseThrow();
    }

    /** Creates an object, given the names and values of its fields in turn. */
    public Object create(String name, Object... fields) {
        try {
            var constructor = type(name).getDeclaredConstructor();
            constructor.setAccessible(true);
            Object created = constructor.newInstance();
            for (int i = 0; i < fields.length; i += 2) {
                set(created, (String) fields[i], fields[i + 1]);
            }
            return created;
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    public String hql(String template) {
        return template.replace("_N", suffix);
    }

    public static Object get(Object owner, String name) {
        try {
            return field(owner, name).get(owner);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    public static void set(Object owner, String name, Object value) {
        try {
            field(owner, name).set(owner, value);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Field field(Object owner, String name) throws NoSuchFieldException {
        Field field = owner.getClass().getDeclaredField(name);
        field.setAccessible(true);
        return field;
    }

    /** Runs a probe on each model of a kind, and names those on which it fails. */
    public static void forEach(List<KeyModel> models, KeyKind kind, Consumer<KeyModel> probe) {
        org.junit.jupiter.api.Assertions.assertAll(models.stream()
                .filter(model -> model.kind == kind)
                .map(model -> () -> {
                    try {
                        probe.accept(model);
                    } catch (RuntimeException | AssertionError e) {
                        throw new AssertionError(model.declaration + " in " + model.storage + ": " + e, e);
                    }
                }));
    }
}
