import { newGame, play, squares, status } from './Game.keli';

const { document } = globalThis;

const buttons = squares(newGame).map((_, index) => {
  const button = document.createElement('button');
  button.addEventListener('click', () => show(play(game, index)));
  return button;
});

let game;

function show(next) {
  game = next;
  document.querySelector('#status').textContent = status(game);
  squares(game).forEach(({ symbol, isOpen, isWinning }, index) => {
    const button = buttons[index];
    button.textContent = symbol;
    button.ariaLabel = `Square ${index + 1}: ${symbol || 'empty'}`;
    button.disabled = !isOpen;
    button.classList.toggle('winning', isWinning);
  });
}

document.querySelector('#board').append(...buttons);
document.querySelector('#restart').addEventListener('click', () => show(newGame));
show(newGame);
