package io.moduletest.modules;

import org.apiguardian.api.API;

/** What an integration adds once the modules are parsed, and so depends on what they define themselves. */
@API(status = API.Status.INTERNAL)
public interface CompletionRules {

    /** Called before anything is mocked, faked or imported as infrastructure. */
    void complete(ParsedModules modules);
}
