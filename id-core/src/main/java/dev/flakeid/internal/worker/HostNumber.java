package dev.flakeid.internal.worker;

import java.io.IOException;
import java.net.Inet4Address;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A number that is read from the host's name or address.
 *
 * @param doubt why another host may well get the same one. That is no error, because some deployments rule it out
 */
record HostNumber(long value, Optional<String> doubt) {
    private static final Pattern ORDINAL = Pattern.compile("([^.]+-(0|[1-9]\\d{0,8}))(\\..*)?");
    private static final Pattern IS_ADDRESS = Pattern.compile("(ip-|ec2-)?\\d{1,3}(-\\d{1,3}){3}");
    private static final Pattern ENDS_IN_ADDRESS = Pattern.compile("(.*\\D)?\\d{1,3}(-\\d{1,3}){3}");

    /** The five random characters that Kubernetes adds to the name of another kind of pod, where all are digits. */
    private static final Pattern ENDS_IN_RANDOM_SUFFIX = Pattern.compile(".*-[24-9]{5}");

    /** The bridges of container and VM managers, and the interfaces that carry a cluster's service addresses. */
    private static final Pattern ON_EVERY_HOST =
            Pattern.compile("(docker|podman|cni-podman|nerdctl|virbr|lxcbr|lxdbr|incusbr|vboxnet|vmnet|kube-ipvs)\\d+"
                    + "|br-\\p{XDigit}{12}|docker_gwbridge|kube-dummy-if|nodelocaldns");

    /** What Docker, Podman, VirtualBox and QEMU hand out behind their NAT. A real network may use these too. */
    private static final Pattern USUAL_BEHIND_NAT =
            Pattern.compile("(172\\.17|10\\.88)\\.0\\.\\d+|10\\.0\\.2\\.(15|100)");

    /** The kinds of private address, best first. */
    private enum Reach {
        PRIVATE_NETWORK,
        /** 100.64.0.0/10, from which some clusters number their pods. */
        CARRIER_NETWORK,
        THIS_HOST,
        THIS_LINK
    }

    private record Candidate(String adapter, Inet4Address address, Reach reach) {
        static Stream<Candidate> of(String adapter, Inet4Address address) {
            byte[] octets = address.getAddress();
            boolean isCarriers = octets[0] == 100 && (octets[1] & 0xC0) == 64;
            if (address.isLinkLocalAddress()) {
                return Stream.of(new Candidate(adapter, address, Reach.THIS_LINK));
            }
            if (!address.isSiteLocalAddress() && !isCarriers) {
                return Stream.empty();
            }
            Reach network = isCarriers ? Reach.CARRIER_NETWORK : Reach.PRIVATE_NETWORK;
            return Stream.of(new Candidate(
                    adapter, address, ON_EVERY_HOST.matcher(adapter).matches() ? Reach.THIS_HOST : network));
        }

        Optional<String> doubt() {
            String subject = address.getHostAddress() + " on " + adapter;
            return switch (reach) {
                case THIS_LINK -> Optional.of(subject + " is a link-local address");
                case THIS_HOST -> Optional.of(subject + " belongs to an interface that other hosts number alike");
                case PRIVATE_NETWORK, CARRIER_NETWORK ->
                    USUAL_BEHIND_NAT.matcher(address.getHostAddress()).matches()
                            ? Optional.of(subject + " is the usual address of a container or VM behind NAT")
                            : Optional.empty();
            };
        }
    }

    static HostNumber ordinal(Host host) throws IOException {
        String name = host.name();
        Matcher ordinal = ORDINAL.matcher(name);
        if (!ordinal.matches()) {
            throw new IOException("the host name '" + name + "' does not end in an ordinal, as web-3 does");
        }
        if (IS_ADDRESS.matcher(ordinal.group(1)).matches()) {
            throw new IOException("the host name '" + name + "' is a machine's address, and its last part is no pod's"
                    + " ordinal. A pod with hostNetwork has its node's name: pass it the label apps.kubernetes.io/pod-index"
                    + " as flake.worker-id");
        }
        return new HostNumber(
                Long.parseLong(ordinal.group(2)),
                whyNoOrdinal(ordinal.group(1), host).map(why -> "the host name '" + name + "' " + why));
    }

    private static Optional<String> whyNoOrdinal(String label, Host host) {
        if (ENDS_IN_ADDRESS.matcher(label).matches()) {
            return Optional.of("ends in an IP address, not in a pod's ordinal");
        }
        if (ENDS_IN_RANDOM_SUFFIX.matcher(label).matches()) {
            return Optional.of("seems to end in a random suffix, as that of a Deployment's pod does");
        }
        return host.variable("KUBERNETES_SERVICE_HOST").isEmpty()
                ? Optional.of("is not a pod's, as this process does not run in Kubernetes")
                : Optional.empty();
    }

    /** Takes the first address of the best kind that the host has. */
    static HostNumber privateAddress(Host host) throws IOException {
        Candidate best = host.adapters().stream()
                .flatMap(adapter ->
                        adapter.addresses().stream().flatMap(address -> Candidate.of(adapter.name(), address)))
                .sorted(Comparator.comparing(Candidate::reach))
                .findFirst()
                .orElseThrow(() -> new IOException("no network interface has a private IPv4 address"));
        return new HostNumber(
                Integer.toUnsignedLong(
                        ByteBuffer.wrap(best.address().getAddress()).getInt()),
                best.doubt());
    }
}
