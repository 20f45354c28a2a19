import keli from 'keli/vite';

export default { plugins: [keli()] };
