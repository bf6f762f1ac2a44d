package dev.flakeid.internal.worker;

import dev.flakeid.spi.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an EC2 instance's private address from its metadata service, with an IMDSv2 token. */
record Ec2Metadata(URI endpoint, Duration timeout) {
    private static final Pattern ADDRESS = Pattern.compile("(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,3})");
    private static final int LONGEST_REPLY = 1024;
    private static final String HOP_LIMIT_ADVICE =
            ". A container gets no token while the instance's hop limit is 1. Raise it with 'aws ec2"
                    + " modify-instance-metadata-options --http-put-response-hop-limit 2', but only if one process runs"
                    + " on each instance, as all get the same worker";

    static Ec2Metadata of(Settings settings) {
        return new Ec2Metadata(
                settings.parsed("flake.ec2.endpoint", "an http or https URL", Ec2Metadata::httpUrl)
                        .orElse(URI.create("http://169.254.169.254")),
                settings.duration("flake.ec2.timeout").orElse(Duration.ofSeconds(1)));
    }

    private static URI httpUrl(String text) {
        URI url = URI.create(text);
        if (url.getHost() == null || !("http".equals(url.getScheme()) || "https".equals(url.getScheme()))) {
            throw new IllegalArgumentException("not HTTP");
        }
        return url;
    }

    long privateAddress() throws IOException {
        String token = token();
        Matcher octets =
                ADDRESS.matcher(call("GET", "/latest/meta-data/local-ipv4", "X-aws-ec2-metadata-token", token));
        long address = 0;
        for (int i = 1; i <= 4; i++) {
            if (!octets.matches() || Integer.parseInt(octets.group(i)) > 255) {
                throw new IOException(endpoint + " did not answer with an IPv4 address");
            }
            address = address << 8 | Integer.parseInt(octets.group(i));
        }
        return address;
    }

    private String token() throws IOException {
        String token;
        try {
            token = call("PUT", "/latest/api/token", "X-aws-ec2-metadata-token-ttl-seconds", "60");
        } catch (IOException e) {
            // A hop limit drops the reply to this request alone.
            throw e.getCause() instanceof SocketTimeoutException
                    ? new IOException(e.getMessage() + HOP_LIMIT_ADVICE, e)
                    : e;
        }
        if (!token.matches("[!-~]+")) {
            throw new IOException(endpoint + " did not answer with a token");
        }
        return token;
    }

    private String call(String method, String path, String header, String value) throws IOException {
        // Never through a proxy, which would answer with its own instance's address.
        HttpURLConnection connection =
                (HttpURLConnection) endpoint.resolve(path).toURL().openConnection(Proxy.NO_PROXY);
        try {
            int millis = (int) Math.max(1, Math.min(timeout.toMillis(), Integer.MAX_VALUE));
            connection.setConnectTimeout(millis);
            connection.setReadTimeout(millis);
            connection.setInstanceFollowRedirects(false);
            connection.setRequestMethod(method);
            connection.setRequestProperty(header, value);
            if (connection.getResponseCode() != HttpURLConnection.HTTP_OK) {
                throw new IOException("status " + connection.getResponseCode());
            }
            try (InputStream body = connection.getInputStream()) {
                return new String(body.readNBytes(LONGEST_REPLY), StandardCharsets.US_ASCII).strip();
            }
        } catch (IOException e) {
            throw new IOException(method + " " + endpoint.resolve(path) + " failed: " + e.getMessage(), e);
        } finally {
            connection.disconnect();
        }
    }
}
