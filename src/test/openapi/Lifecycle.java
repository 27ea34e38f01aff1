import com.fasterxml.jackson.databind.DeserializationFeature;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.openapitools.client.ApiClient;
import org.openapitools.client.ApiException;
import org.openapitools.client.api.ApisApi;
import org.openapitools.client.api.AuditApi;
import org.openapitools.client.api.FiltersApi;
import org.openapitools.client.api.ProtocolApi;
import org.openapitools.client.api.ProvidersApi;
import org.openapitools.client.api.RolesApi;
import org.openapitools.client.api.TokensApi;
import org.openapitools.client.api.UsersApi;
import org.openapitools.client.model.ApiPatch;
import org.openapitools.client.model.AuthenticationRequest;
import org.openapitools.client.model.Grant;
import org.openapitools.client.model.NewApi;
import org.openapitools.client.model.NewRole;
import org.openapitools.client.model.NewToken;
import org.openapitools.client.model.NewUser;
import org.openapitools.client.model.Permission;
import org.openapitools.client.model.RolePatch;
import org.openapitools.client.model.Rotation;
import org.openapitools.client.model.TokenOwner;
import org.openapitools.client.model.TokenPatch;
import org.openapitools.client.model.UserPatch;

/** GeneratedClientsIT compiles this together with a freshly generated Java client, and runs it. */
public final class Lifecycle {
    private static final String ACCOUNT = "clients";
    private static final String API = "java";
    private static final List<String> ROLES = List.of("Read/Write");
    private static final Map<String, String> GLOBALS = Map.of("region", "EU");

    private static String url;

    public static void main(String[] arguments) throws ApiException {
        url = arguments[0];
        var protocol = new ProtocolApi(client(null));
        ApiClient admin = client(protocol.authenticate("abl", "admin", "v2", signOn("admin", arguments[1]), null)
                .getApikey());
        var apis = new ApisApi(admin);
        var roles = new RolesApi(admin);
        var users = new UsersApi(admin);
        var tokens = new TokensApi(admin);

        var api = apis.createApi(new NewApi()
                .account(ACCOUNT)
                .name(API)
                .corsOrigins(List.of("https://example.com"))
                .tokenLifetimeSeconds(600));
        var grant = new Grant().resource("orders/**").permissions(List.of(Permission.READ, Permission.UPDATE));
        var role =
                roles.createRole(ACCOUNT, API, new NewRole().name("Read/Write").grants(List.of(grant)));
        var user = users.createUser(
                ACCOUNT,
                API,
                new NewUser().name("ada").password("long enough").roles(ROLES).globals(GLOBALS));
        var issued = tokens.createToken(
                ACCOUNT,
                API,
                new NewToken()
                        .name("ci")
                        .roles(ROLES)
                        .globals(GLOBALS)
                        .selfDisable(false)
                        .expiration(OffsetDateTime.parse("2099-01-01T00:00:00Z"))
                        .allowedAddresses(List.of("127.0.0.0/8")));
        long id = issued.getId();
        var token = tokens.getToken(ACCOUNT, API, id);

        var signedOn = protocol.authenticate(ACCOUNT, API, "v1", signOn("ada", "long enough"), null);
        check(signedOn.getRoleNames(), ROLES);

        check(apis.updateApi(ACCOUNT, API, new ApiPatch().title("changed"), null), api.title("changed"));
        check(
                roles.updateRole(ACCOUNT, API, "Read/Write", new RolePatch().description("changed"), null),
                role.description("changed"));
        check(users.updateUser(ACCOUNT, API, "ada", new UserPatch().fullName("Ada"), null), user.fullName("Ada"));
        check(
                tokens.updateToken(ACCOUNT, API, id, new TokenPatch().description("changed"), null),
                token.description("changed"));
        var filters = List.of("equal(name:'ci')", "like(description:'ch%')");
        check(tokens.listTokens(ACCOUNT, API, filters, null, null, null, null).getItems(), List.of(token));

        String rotated = tokens.rotateToken(ACCOUNT, API, id, new Rotation().graceSeconds(0), null)
                .getApikey();
        check(List.of(statusOf(issued.getApikey()), statusOf(rotated)), List.of(401, 200));

        tokens.updateToken(ACCOUNT, API, id, new TokenPatch().active(false), null);
        check(
                tokens.disableUserTokens(ACCOUNT, API, new TokenOwner().userIdentifier("ada"))
                        .getDisabled(),
                1);
        check(List.of(statusOf(rotated), statusOf(signedOn.getApikey())), List.of(401, 401));

        check(new FiltersApi(admin).getFilter(ACCOUNT, API, "byName").getFilter(), "like_uc(name:{name})");
        check(
                new AuditApi(admin)
                        .listAuditEntries(null, null, 5, null)
                        .getItems()
                        .size(),
                5);
        check(new ProvidersApi(admin).listProviders().getItems().get(0).getType(), "built-in");
        check(protocol.getLoginInfo(ACCOUNT, API, "v1").getFields().get(0).getName(), "username");
        check(protocol.heartbeat(ACCOUNT, API, "v1").getStatus(), "OK");
        check(protocol.getLicense(ACCOUNT, API, "v1").getLicenseType(), "Apache-2.0");
        System.out.println("lifecycle complete");
    }

    private static ApiClient client(String token) {
        var client = new ApiClient();
        client.updateBaseUri(url);
        // So that a field which the server sends and the description lacks fails this test.
        client.setObjectMapper(client.getObjectMapper().enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES));
        if (token != null) {
            client.setRequestInterceptor(request -> request.header("Authorization", "Bearer " + token));
        }
        return client;
    }

    private static AuthenticationRequest signOn(String name, String password) {
        return new AuthenticationRequest().username(name).password(password);
    }

    private static int statusOf(String token) {
        try {
            return new ProtocolApi(client(token))
                    .whoAmIWithHttpInfo(ACCOUNT, API, "v1")
                    .getStatusCode();
        } catch (ApiException refused) {
            return refused.getCode();
        }
    }

    private static void check(Object actual, Object expected) {
        if (!Objects.equals(actual, expected)) {
            throw new AssertionError("Expected " + expected + ", got " + actual);
        }
    }
}
