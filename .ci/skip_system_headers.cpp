// A plug-in for clang-tidy. Left to itself, clang-tidy runs every check over Boost and the standard
// library, and then hides what it finds there; that is most of its time. This check narrows the
// search to the declarations outside system headers, with their instantiations.
#include <clang-tidy/ClangTidyCheck.h>
#include <clang-tidy/ClangTidyModule.h>
#include <clang-tidy/ClangTidyModuleRegistry.h>

#include <vector>

namespace {

using namespace clang;

struct skip_system_headers : tidy::ClangTidyCheck {
  using ClangTidyCheck::ClangTidyCheck;

  // The unit itself is matched before any declaration in it is visited.
  void registerMatchers(ast_matchers::MatchFinder* finder) override {
    finder->addMatcher(ast_matchers::translationUnitDecl(), this);
  }

  void check(const ast_matchers::MatchFinder::MatchResult& match) override {
    std::vector<Decl*> ours;
    for (Decl* declaration : match.Context->getTranslationUnitDecl()->decls())
      if (!match.SourceManager->isInSystemHeader(declaration->getLocation()))
        ours.push_back(declaration);
    match.Context->setTraversalScope(ours);
  }
};

struct netrel_module : tidy::ClangTidyModule {
  void addCheckFactories(tidy::ClangTidyCheckFactories& factories) override {
    factories.registerCheck<skip_system_headers>("netrel-skip-system-headers");
  }
};

const tidy::ClangTidyModuleRegistry::Add<netrel_module> registration("netrel", "");

} // namespace
