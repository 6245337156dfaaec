package io.moduletest.setup;

import io.moduletest.beans.SetupException;
import io.moduletest.settings.ServiceSettings;
import io.moduletest.support.ReportText;
import java.net.URI;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.springframework.boot.context.config.ConfigDataLocation;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.core.env.Environment;

/**
 * An entry of {@code spring.config.import} that names a server.
 *
 * @param addresses those in the entry itself, with commas between them
 * @param addressProperty where the addresses are if the entry has none
 * @param switchProperty turns the import off if it is false
 */
@API(status = API.Status.INTERNAL)
public record RemoteImport(
        ConfigDataLocation location,
        String addresses,
        String addressProperty,
        String defaultAddress,
        String switchProperty) {

    boolean isOff(Environment environment) {
        return !environment.getProperty(switchProperty, Boolean.class, true);
    }

    private String addressesIn(Environment environment) {
        return !addresses.isBlank()
                ? addresses
                : Binder.get(environment)
                        .bind(addressProperty, String[].class)
                        .map(all -> String.join(",", all))
                        .orElse(defaultAddress);
    }

    /** Whether the service's stubs, or its {@code passthrough}, are meant for this server. */
    boolean isDeclaredBy(ServiceSettings service, boolean captures, Environment environment) {
        URI url = service.url();
        if (url != null
                && (captures || service.passthrough())
                && Pattern.compile("(?i)(^|,)\\s*%s://([^/@,]*@)?%s%s($|[/?,])"
                                .formatted(url.getScheme(), Pattern.quote(url.getHost()), portOf(url)))
                        .matcher(addressesIn(environment))
                        .find()) {
            return true;
        }
        Binder unresolved = new Binder(ConfigurationPropertySources.get(environment));
        String written = Arrays.toString(unresolved
                .bind(addresses.isBlank() ? addressProperty : "spring.config.import", String[].class)
                .orElse(new String[0]));
        return service.urlProperties().stream()
                .anyMatch(property -> (addresses.isBlank() && property.equals(addressProperty))
                        || written.contains("${" + property + "}")
                        || written.contains("${" + property + ":"));
    }

    private static String portOf(URI url) {
        int usual = "https".equalsIgnoreCase(url.getScheme()) ? 443 : 80;
        return url.getPort() < 0 || url.getPort() == usual ? "(:" + usual + ")?" : ":" + url.getPort();
    }

    /** Why it is not read, and what to write. */
    String describe(Environment environment) {
        return "spring.config.import names the server %s, which no service under module-test.http declares."
                .formatted(ReportText.maskUrl(addressesIn(environment)));
    }

    SetupException refusal(Environment environment) {
        return new SetupException("""
        %s
        To go without it, add to application-test.yml:
          %s: false
        To read it, declare a service with that 'url', and either stubs or 'passthrough: true'.""".formatted(describe(environment), switchProperty));
    }
}
