// A chat bot that reads its token only at start. Its argument is the chat server's port on loopback.
const tmi = require("tmi.js");

const bot = new tmi.Client({
  options: { skipUpdatingEmotesets: true }, // That would call Twitch's API.
  connection: { server: "127.0.0.1", port: Number(process.argv[2]), secure: false },
  identity: { username: "login", password: process.env.TWITCH_TOKEN },
  channels: ["streamer"],
});
bot.on("message", (channel, _tags, text) => text === "!ping" && bot.say(channel, "pong"));
bot.connect().catch((reason) => {
  console.log("refused:", reason);
  process.exit(9);
});
