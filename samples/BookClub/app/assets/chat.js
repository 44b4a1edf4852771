// Speaks Action Cable's protocol, so the @rails/actioncable client works here too.
const form = document.querySelector('#chat');
const identifier = JSON.stringify({ channel: 'chat', room_id: 'lounge' });
const socket = new WebSocket(
  `${location.origin.replace('http', 'ws')}/websocket?authenticity_token=${form.dataset.token}`,
  'actioncable-v1-json');

socket.onmessage = event => {
  const { type, message } = JSON.parse(event.data);
  if (type === 'welcome') {
    socket.send(JSON.stringify({ command: 'subscribe', identifier }));
  } else if (type === 'confirm_subscription') {
    form.querySelector('fieldset').disabled = false;
  } else if (type === 'reject_subscription') {
    document.querySelector('#status').textContent = 'Sign in to join.';
  } else if (!type) {
    const line = document.createElement('li');
    line.textContent = `${message.name}: ${message.text}`;
    document.querySelector('#lines').append(line);
  }
};

form.onsubmit = event => {
  event.preventDefault();
  socket.send(JSON.stringify({ command: 'message', identifier, data: JSON.stringify({ text: form.elements.text.value }) }));
  form.reset();
};
