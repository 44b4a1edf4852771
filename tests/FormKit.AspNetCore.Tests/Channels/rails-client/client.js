// Joins two rooms with Rails' own client, and prints what happens.
globalThis.addEventListener = globalThis.removeEventListener = () => {};
const { adapters, createConsumer, ConnectionMonitor } = require("@rails/actioncable");
adapters.WebSocket = require("ws");

const consumer = createConsumer(process.argv[2].replace("http", "ws") + "/websocket");
for (const room of ["open", "shut"]) {
  consumer.subscriptions.create({ channel: "chat", room_id: room }, {
    connected({ reconnected }) {
      console.log(room, reconnected ? "connected again" : "connected");
      this.send({ text: "hello" });
    },
    disconnected() {
      // The client's own monitor reconnects, sooner than it would by default.
      console.log(room, "disconnected");
      ConnectionMonitor.staleThreshold = 0.5;
      consumer.connection.monitor.poll();
    },
    rejected: () => console.log(room, "rejected"),
    received: message => console.log(room, "received", message.text),
  });
}
