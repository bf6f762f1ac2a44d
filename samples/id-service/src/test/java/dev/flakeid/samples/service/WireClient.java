package dev.flakeid.samples.service;

import com.google.protobuf.UnknownFieldSet;
import io.grpc.CallOptions;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.stub.ClientCalls;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.TimeUnit;

/** A gRPC client that knows only method names and field numbers, and nothing of the server's {@code .proto}. */
final class WireClient implements AutoCloseable {
    private static final MethodDescriptor.Marshaller<UnknownFieldSet> NUMBERED_FIELDS =
            new MethodDescriptor.Marshaller<>() {
                @Override
                public InputStream stream(UnknownFieldSet message) {
                    return message.toByteString().newInput();
                }

                @Override
                public UnknownFieldSet parse(InputStream bytes) {
                    try {
                        return UnknownFieldSet.parseFrom(bytes);
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                }
            };

    private final ManagedChannel channel;

    WireClient(int port) {
        channel = Grpc.newChannelBuilderForAddress("127.0.0.1", port, InsecureChannelCredentials.create())
                .proxyDetector(address -> null)
                .build();
    }

    /** Proto3 leaves out a field that is 0. */
    static long number(UnknownFieldSet message, int field) {
        return message.getField(field).getVarintList().stream().findFirst().orElse(0L);
    }

    /** Sends a request whose field 1 is this number. */
    UnknownFieldSet call(String method, long number) {
        UnknownFieldSet.Builder request = UnknownFieldSet.newBuilder();
        if (number != 0) {
            request.addField(
                    1, UnknownFieldSet.Field.newBuilder().addVarint(number).build());
        }
        return ClientCalls.blockingUnaryCall(
                channel,
                MethodDescriptor.newBuilder(NUMBERED_FIELDS, NUMBERED_FIELDS)
                        .setType(MethodDescriptor.MethodType.UNARY)
                        .setFullMethodName("sonyflake.SonyflakeService/" + method)
                        .build(),
                CallOptions.DEFAULT.withDeadlineAfter(60, TimeUnit.SECONDS),
                request.build());
    }

    @Override
    public void close() {
        channel.shutdownNow();
    }
}
