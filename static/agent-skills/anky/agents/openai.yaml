interface:
  display_name: "Anky"
  short_description: "Eight minutes of live writing, once a day"
  default_prompt: "Use $anky to write today's run, read its reflection and keep one honest observation."
