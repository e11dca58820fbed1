pulsoid:
  token: MARKaccess2
