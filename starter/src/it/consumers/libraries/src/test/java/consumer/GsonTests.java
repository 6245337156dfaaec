package consumer;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest(
        modules = GsonTests.Export.class,
        properties = "spring.gson.field-naming-policy=lower_case_with_underscores")
class GsonTests {

    record Reader(String firstName) {}

    record Export(Gson gson) {}

    @Test
    void gsonIsRealAndFollowsBootsProperties(@Autowired Export export) {
        assertThat(export.gson().toJson(new Reader("Ada"))).isEqualTo("{\"first_name\":\"Ada\"}");
    }
}
