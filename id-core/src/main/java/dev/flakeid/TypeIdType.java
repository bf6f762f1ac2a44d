package dev.flakeid;

import dev.flakeid.internal.text.TextCodec;

/** TypeID keeps its prefix in the value. Without a declared prefix any is read; with one, only that. */
final class TypeIdType extends ValueType<TypeId> {
    private static final int LONGEST_PREFIX = 63;

    private final String declared;

    TypeIdType(String declared) {
        super(TypeId.class, 128);
        requirePrefix(declared, declared.length());
        this.declared = declared;
    }

    static void requirePrefix(CharSequence text, int end) {
        if (end > LONGEST_PREFIX) {
            throw new InvalidIdException(
                    ErrorCode.INVALID_PREFIX, text, LONGEST_PREFIX, "a prefix has at most 63 characters");
        }
        for (int i = 0; i < end; i++) {
            char c = text.charAt(i);
            if ((c < 'a' || c > 'z') && (c != '_' || i == 0 || i == end - 1)) {
                throw new InvalidIdException(
                        ErrorCode.INVALID_PREFIX, text, i, "a prefix has only a-z and _, with a letter at each end");
            }
        }
    }

    @Override
    public TypeId make(long top, long high, long low) {
        return new TypeId(declared, high, low);
    }

    @Override
    long high(TypeId id) {
        return id.high;
    }

    @Override
    long low(TypeId id) {
        return id.low;
    }

    @Override
    ValueType<TypeId> forPrefix(String prefix) {
        return new TypeIdType(prefix);
    }

    @Override
    void requireOwnPrefix(TypeId id) {
        if (!declared.isEmpty() && !declared.equals(id.prefix())) {
            throw new InvalidIdException(
                    ErrorCode.INVALID_PREFIX, id.toString(), 0, "its prefix must be '" + declared + "'");
        }
    }

    @Override
    String withSeparator(String prefix) {
        return prefix.isEmpty() ? "" : prefix + "_";
    }

    @Override
    int longestPrefix(String prefix) {
        return (prefix.isEmpty() ? LONGEST_PREFIX : prefix.length()) + 1;
    }

    @Override
    String print(TypeId id, String prefix, TextCodec codec) {
        return super.print(id, withSeparator(id.prefix()), codec);
    }

    @Override
    TypeId parse(CharSequence text, String prefix, TextCodec codec) {
        TextCodec.requireLength(text, 0, 1, LONGEST_PREFIX + 1 + codec.maxLength());
        int searchFrom = codec.hasUnderscore() ? text.length() - codec.maxLength() - 1 : text.length();
        int separator = text.toString().lastIndexOf('_', searchFrom);
        if (separator == 0) {
            throw new InvalidIdException(ErrorCode.INVALID_PREFIX, text, 0, "an empty prefix has no separator");
        }
        int end = Math.max(separator, 0);
        requirePrefix(text, end);
        String found = text.subSequence(0, end).toString();
        return codec.decode(text, separator + 1, (top, high, low) -> new TypeId(found, high, low));
    }
}
