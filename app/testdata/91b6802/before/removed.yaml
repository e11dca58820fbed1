pulsoid:
  token: my-removed-token
