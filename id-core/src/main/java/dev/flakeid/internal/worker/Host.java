package dev.flakeid.internal.worker;

import dev.flakeid.internal.bits.UInt192Math;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** What the worker strategies can learn about this machine. */
public interface Host {
    /** A network interface that is up and is not the loopback. */
    record Adapter(String name, OptionalLong mac, List<Inet4Address> addresses) {}

    Host LOCAL = new Host() {};

    default Optional<String> variable(String name) {
        return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isBlank());
    }

    default String name() throws IOException {
        Optional<String> name = variable("HOSTNAME");
        return name.isPresent() ? name.get() : InetAddress.getLocalHost().getHostName();
    }

    /** In the order of their indexes, as the operating system lists them. */
    default List<Adapter> adapters() throws IOException {
        List<NetworkInterface> interfaces = Collections.list(NetworkInterface.getNetworkInterfaces());
        interfaces.sort(Comparator.comparingInt(NetworkInterface::getIndex));
        List<Adapter> adapters = new ArrayList<>();
        for (NetworkInterface each : interfaces) {
            if (each.isUp() && !each.isLoopback()) {
                byte[] mac = each.getHardwareAddress();
                adapters.add(new Adapter(
                        each.getName(),
                        mac != null && mac.length == 6
                                ? UInt192Math.fromBytes(mac, 6, (top, high, low) -> OptionalLong.of(low))
                                : OptionalLong.empty(),
                        each.inetAddresses()
                                .filter(Inet4Address.class::isInstance)
                                .map(Inet4Address.class::cast)
                                .toList()));
            }
        }
        return adapters;
    }
}
