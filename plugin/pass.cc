/* Adding a pass to GCC's pipeline.  */

#include "pass.h"

#include "context.h"

namespace memcheck
{

namespace
{

template <typename base> class plugin_pass : public base
{
public:
  plugin_pass (const pass_data &data, unsigned (*body) (function *))
      : base (data, g), m_body (body)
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

template <typename base>
void
add (const char *plugin_name, pass_data data, unsigned (*body) (function *),
     pass_positioning_ops position, const char *reference)
{
  data.tv_id = TV_PLUGIN_RUN;
  register_pass_info info
      = { new plugin_pass<base> (data, body), reference, 1, position };
  register_callback (plugin_name, PLUGIN_PASS_MANAGER_SETUP, nullptr, &info);
}

}

void
add_pass (const char *plugin_name, const char *name,
          unsigned (*body) (function *), pass_positioning_ops position,
          const char *reference)
{
  pass_data data = {};
  data.type = GIMPLE_PASS;
  data.name = name;
  data.properties_required = PROP_cfg;
  add<gimple_opt_pass> (plugin_name, data, body, position, reference);
}

void
add_unit_pass (const char *plugin_name, const char *name,
               unsigned (*body) (function *), pass_positioning_ops position,
               const char *reference)
{
  pass_data data = {};
  data.type = SIMPLE_IPA_PASS;
  data.name = name;
  add<simple_ipa_opt_pass> (plugin_name, data, body, position, reference);
}

}
