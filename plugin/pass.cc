/* Adding a pass over each function to GCC's pipeline.  */

#include "pass.h"

#include "context.h"

namespace memcheck
{

namespace
{

class function_pass : public gimple_opt_pass
{
public:
  function_pass (const pass_data &data, unsigned (*body) (function *))
      : gimple_opt_pass (data, g), m_body (body)
  {
  }

  unsigned
  execute (function *fun) final
  {
    return m_body (fun);
  }

private:
  unsigned (*m_body) (function *);
};

}

void
add_pass (const char *plugin_name, const char *name,
          unsigned (*body) (function *), pass_positioning_ops position,
          const char *reference)
{
  pass_data data = {};
  data.type = GIMPLE_PASS;
  data.name = name;
  data.tv_id = TV_PLUGIN_RUN;
  data.properties_required = PROP_cfg;
  register_pass_info info
      = { new function_pass (data, body), reference, 1, position };
  register_callback (plugin_name, PLUGIN_PASS_MANAGER_SETUP, nullptr, &info);
}

}
