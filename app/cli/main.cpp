#include <map>

#include "cli/subcommands.hpp"
#include "image/file.hpp"

namespace glblur::cli {
namespace {

int dispatch(const Arguments& arguments) {
    const std::map<std::string, int (*)(const Arguments&)> subcommands{{"apply", run_apply},
                                                                       {"plan", run_plan},
                                                                       {"kernel", run_kernel},
                                                                       {"export", run_export},
                                                                       {"bench", run_bench}};
    const auto found = arguments.empty() ? subcommands.end() : subcommands.find(arguments[0]);
    if (found == subcommands.end()) return run_view(arguments);
    return found->second({arguments.begin() + 1, arguments.end()});
}

}  // namespace
}  // namespace glblur::cli

int main(int count, char** values) {
    using namespace glblur;
    image::handle_signals();
    try {
        return cli::dispatch({values + 1, values + count});
    } catch (const cli::Answered&) {
        return 0;
    } catch (const UsageError& error) {
        cli::tell(error.what());
        return 2;
    } catch (const std::bad_alloc&) {
        cli::tell("there is not enough memory; close other programs, or use a smaller picture");
    } catch (const std::exception& error) {
        cli::tell(error.what());
    }
    return 1;
}
